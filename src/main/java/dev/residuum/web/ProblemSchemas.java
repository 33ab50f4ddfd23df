package dev.residuum.web;

import static dev.residuum.web.Schemas.described;
import static dev.residuum.web.Schemas.either;
import static dev.residuum.web.Schemas.list;
import static dev.residuum.web.Schemas.map;
import static dev.residuum.web.Schemas.names;
import static dev.residuum.web.Schemas.object;
import static dev.residuum.web.Schemas.ref;

import dev.residuum.core.formula.Names;
import dev.residuum.core.grid.Coordinates;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Side;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.ModeOptions;
import dev.residuum.core.problem.Option;
import dev.residuum.core.problem.Options;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** The schemas of the bodies that are read and written by hand. Their enumerations are the model's own. */
final class ProblemSchemas {
    private ProblemSchemas() {}

    static void addTo(Components all) {
        all.addSchemas("Number", described(Schemas.of("number|string"), "A number, or a formula of constants"));
        all.addSchemas(
                "NodeValues",
                described(
                        either(list(Schemas.of("number|null")))
                                .or(list(list(Schemas.of("number|null"))))
                                .or(list(list(list(Schemas.of("number|null")))))
                                .end(),
                        "Indexed [z][y][x]; null outside the domain"));
        all.addSchemas(
                "Extent", object().need("from", number()).need("to", number()).end());
        all.addSchemas(
                "DatasetReference",
                placed(object().need("dataset", Schemas.of("string"))
                        .with("variable", Schemas.of("string"), "Which array of a file that has several")));
        all.addSchemas(
                "JobReference",
                placed(object().need("job", Schemas.of("string"))
                        .with("field", Schemas.of("string"), "By default the first")));
        all.addSchemas(
                "Table",
                object().need(
                                "table",
                                either(list(list(Schemas.of("number"))))
                                        .or(ref("DatasetReference"))
                                        .or(ref("JobReference"))
                                        .end())
                        .end());
        all.addSchemas(
                "Value",
                described(
                        either(Schemas.of("number|string"))
                                .or(ref("NodeValues"))
                                .or(ref("DatasetReference"))
                                .or(ref("JobReference"))
                                .end(),
                        "A number, a formula, node values, a dataset, or a job's result"));
        all.addSchemas(
                "Diffusivity",
                either(value())
                        .or(object().need("x", value())
                                .with("y", value())
                                .with("z", value())
                                .end())
                        .end());
        all.addSchemas(
                "Axis",
                either(object().need("from", number())
                                .need("to", number())
                                .with("points", number(), "May be left out with accuracy.tolerance")
                                .with("periodic", Schemas.of("boolean"))
                                .end())
                        .or(object().need("nodes", list(number()))
                                .with("periodic", Schemas.of("boolean"))
                                .with("to", number(), "The end of the period")
                                .end())
                        .end());
        all.addSchemas(
                "Grid",
                object().need("x", ref("Axis"))
                        .with("y", ref("Axis"))
                        .with("z", ref("Axis"))
                        .with("coordinates", names(Coordinates.class))
                        .with("inside", value(), "True within the domain")
                        .with("holes", map(value()), "By name, a formula that is true within each hole")
                        .end());
        all.addSchemas(
                "Condition",
                either(condition("dirichlet").need("value", value()).end())
                        .or(condition("neumann").with("derivative", value()).end())
                        .or(condition("flux").need("inflow", value()).end())
                        .or(condition("robin")
                                .need("transfer", value())
                                .with("ambient", value())
                                .end())
                        .or(condition("open").end())
                        .or(condition("absorbing").end())
                        .or(condition("wall").end())
                        .or(described(Schemas.of("string"), "A typed condition, such as u = 0"))
                        .or(object().need("condition", Schemas.of("string"))
                                .with("where", value())
                                .end())
                        .end());
        Schemas.Members sides = object();
        Stream.concat(Arrays.stream(Side.values()).map(Names::of), Stream.of("default"))
                .forEach(side -> sides.with(
                        side,
                        either(ref("Condition")).or(list(ref("Condition"))).end()));
        all.addSchemas(
                "Boundary",
                sides.end()
                        .additionalProperties(either(ref("Condition"))
                                .or(list(ref("Condition")))
                                .end())
                        .description("Further keys are the names of the grid's holes"));
        all.addSchemas("Equation", equation());
        all.addSchemas(
                "Time",
                options(Options.Group.TIME)
                        .need("end", number())
                        .with("snapshots", either(number()).or(list(number())).end(), "A count, or a list of times")
                        .with(
                                "gauges",
                                list(object().need("name", Schemas.of("string"))
                                        .need("x", number())
                                        .with("y", number())
                                        .with("z", number())
                                        .end()))
                        .end());
        all.addSchemas("Discretization", options(Options.Group.DISCRETIZATION).end());
        all.addSchemas("Solver", solver());
        all.addSchemas(
                "Problem",
                unknown(object().with("name", Schemas.of("string"))
                                .with(
                                        "parameters",
                                        map(either(value()).or(ref("Table")).end()))
                                .with("grid", ref("Grid"))
                                .need("equation", ref("Equation")))
                        .with(
                                "outputs",
                                map(Schemas.of("string")),
                                "Further fields, as formulas of the solution and its derivatives")
                        .with("time", ref("Time"))
                        .with("discretization", ref("Discretization"))
                        .with("solver", ref("Solver"))
                        .with(
                                "accuracy",
                                object().with("estimate", Schemas.of("boolean"), "Estimates the error")
                                        .with(
                                                "tolerance",
                                                number(),
                                                "Refines until the estimate is below this part of each field's range")
                                        .end())
                        .with(
                                "modes",
                                object().with("count", number())
                                        .with("near", number(), "By default the lowest")
                                        .with("method", names(ModeOptions.Method.class))
                                        .end())
                        .end());
        all.addSchemas(
                "StudyRequest",
                object().need("problem", ref("Problem"))
                        .with("solvers", list(ref("Solver")))
                        .with(
                                "sweep",
                                object().need("pointer", Schemas.of("string"))
                                        .need("values", list(Schemas.of("number|string|boolean|object")))
                                        .end())
                        .with(
                                "refine",
                                object().with("levels", Schemas.of("integer")).end())
                        .end());
        all.addSchemas(
                "Result",
                object().need("axes", map(list(Schemas.of("number"))))
                        .with("slice", map(Schemas.of("number")))
                        .need("time", Schemas.of("number"))
                        .need("times", list(Schemas.of("number")))
                        .need("fields", map(ref("NodeValues")))
                        .end());
        all.addSchemas(
                "Gauges",
                object().need("times", list(Schemas.of("number")))
                        .need("gauges", map(map(list(Schemas.of("number|null")))))
                        .end());
        all.addSchemas(
                "ErrorReply",
                object().need("type", Schemas.of("string"))
                        .need("title", Schemas.of("string"))
                        .need("status", Schemas.of("integer"))
                        .need("detail", Schemas.of("string"))
                        .need(
                                "errors",
                                list(object().need("pointer", Schemas.of("string"))
                                        .need("message", Schemas.of("string"))
                                        .end()))
                        .end());
    }

    private static Schemas.Members options(Options.Group group) {
        Schemas.Members members = object();
        for (Option option : Options.of(group)) {
            members.with(
                    option.key(),
                    option instanceof Option.Named<?> named
                            ? names(named.values())
                            : option instanceof Option.Flag ? Schemas.of("boolean") : number(),
                    option.description());
        }
        return members;
    }

    private static Schema<Object> placed(Schemas.Members reference) {
        Grid.AXIS_NAMES.forEach(axis -> reference.with(axis, ref("Extent"), "Where the first and the last sample lie"));
        return reference.with("snapshot", number(), "By default the last").end();
    }

    private static Schema<Object> byField() {
        return either(value()).or(map(value())).end();
    }

    private static Schema<Object> value() {
        return ref("Value");
    }

    private static Schema<Object> number() {
        return ref("Number");
    }

    private static Schemas.Members condition(String type) {
        Schema<Object> name = Schemas.of("string");
        name.addEnumItemObject(type);
        return object().need("type", name).with("where", value());
    }

    private static Schemas.Members typed(Equation.Type type) {
        return object().need("type", names(List.of(type)));
    }

    private static Schemas.Members diffusing(Schemas.Members members) {
        return members.with("capacity", value())
                .with("velocity", list(value()))
                .with("diffusivity", ref("Diffusivity"))
                .with("reaction", value())
                .with("source", value());
    }

    private static Schemas.Members unknown(Schemas.Members members) {
        return members.with("boundary", ref("Boundary"))
                .with("initial", byField())
                .with("exact", byField());
    }

    private static Schema<Object> equation() {
        return either(typed(Equation.Type.POISSON).with("source", value()).end())
                .or(diffusing(typed(Equation.Type.DIFFUSION)).end())
                .or(typed(Equation.Type.SYSTEM)
                        .need("fields", map(unknown(diffusing(object())).end()))
                        .end())
                .or(typed(Equation.Type.CONSERVATION_LAW)
                        .need("flux", list(value()))
                        .with("source", value())
                        .with("diffusivity", ref("Diffusivity"))
                        .end())
                .or(typed(Equation.Type.WAVE)
                        .need("speed", value())
                        .with("source", value())
                        .with("initialRate", value())
                        .end())
                .or(typed(Equation.Type.SHALLOW_WATER)
                        .need("depth", value())
                        .with("gravity", number())
                        .with("nonlinear", Schemas.of("boolean"), "With a shore that moves")
                        .with("manning", value(), "Manning's n, for the friction of a nonlinear flow")
                        .with("initialVelocity", list(value()))
                        .end())
                .or(typed(Equation.Type.LINEAR_SYSTEM)
                        .need(
                                "matrix",
                                either(list(list(Schemas.of("number"))))
                                        .or(object().need("matrixMarket", Schemas.of("string"))
                                                .end())
                                        .or(ref("DatasetReference"))
                                        .end())
                        .need("rhs", value())
                        .end())
                .or(described(Schemas.of("string"), "A typed equation, such as u_t = lap(u)"))
                .or(described(list(Schemas.of("string")), "A system of typed equations"))
                .end();
    }

    private static Schema<Object> solver() {
        Schema<Object> nonlinear = options(Options.Group.NONLINEAR)
                .with(
                        "continuation",
                        object().need("parameter", Schemas.of("string"))
                                .need("from", number())
                                .end())
                .end();
        return options(Options.Group.SOLVER).with("nonlinear", nonlinear).end();
    }
}
