package dev.residuum.core.problem;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.linear.SparseMatrix;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is to be solved. */
public sealed interface Equation {
    /** The equations by name. */
    enum Type {
        POISSON,
        DIFFUSION,
        SYSTEM,
        CONSERVATION_LAW,
        WAVE,
        SHALLOW_WATER,
        LINEAR_SYSTEM;

        /** Whether it is diffusion, with or without other terms and fields. */
        public boolean diffuses() {
            return this == POISSON || this == DIFFUSION || this == SYSTEM;
        }

        /** Whether it is advanced by explicit schemes, and has no steady form. */
        public boolean isHyperbolic() {
            return this == CONSERVATION_LAW || this == WAVE || this == SHALLOW_WATER;
        }
    }

    Type type();

    /** The unknowns that have conditions and a starting state. */
    List<Field> fields();

    /** The names of the fields that are advanced, which gauges record. */
    default List<String> names() {
        return fields().stream()
                .filter(field -> !field.coupling().hidden())
                .map(Field::name)
                .toList();
    }

    /** Whether fields are tied by their rates or their conditions, or stand for each other's derivatives, so that none can be solved for alone. */
    default boolean isTightlyCoupled() {
        return fields().size() > 1 && (hasConstraints() || hasCrossFlux());
    }

    /** Whether a field stands for a derivative, stores another's rate, or takes its condition from another's equation. */
    default boolean hasConstraints() {
        return fields().stream()
                .anyMatch(field -> field.coupling().hidden()
                        || !field.coupling().storage().expr().isZero()
                        || field.boundary().has(Condition.Borrowed.class));
    }

    /** Whether a flux holds other fields' slopes, or its own field's along another axis. */
    default boolean hasCrossFlux() {
        return fields().stream()
                .flatMap(field -> field.coupling().cross().stream())
                .anyMatch(flux -> !flux.expr().isZero());
    }

    /** Every value that may change while the problem runs. */
    default Stream<Value> values() {
        return fields().stream().flatMap(Field::values);
    }

    /** Poisson's equation, diffusion, or a system of diffusing fields. */
    record Diffusion(Type type, List<Field> fields) implements Equation {}

    /** ∂u/∂t + ∇·flux = source + ∇·(diffusivity ∇u). */
    record ConservationLaw(Field field, List<Value> flux) implements Equation {
        /** The law as a system of one field. */
        public LawSystem asSystem() {
            List<LawSystem.Fluxes> axes = new ArrayList<>();
            for (int axis = 0; axis < flux.size(); axis++) {
                Expr slope = Expr.variable(Slots.derivative(0, Slots.Kind.STATE, axis));
                axes.add(new LawSystem.Fluxes(
                        List.of(flux.get(axis)),
                        List.of(field.diffusivity().get(axis).map(slope::times)),
                        List.of(Value.constant(0, ""))));
            }
            return new LawSystem(List.of(field), axes, List.of(Expr.variable(Slots.value(0, Slots.Kind.STATE))));
        }

        @Override
        public Type type() {
            return Type.CONSERVATION_LAW;
        }

        @Override
        public List<Field> fields() {
            return List.of(field);
        }

        @Override
        public Stream<Value> values() {
            return Stream.concat(field.values(), flux.stream());
        }
    }

    /**
     * capacity ∂u/∂t + ∇·carried = source + ∇·viscous, for each field. A Dirichlet value may name the other fields.
     *
     * @param axes the fluxes along each axis
     * @param shown the user's fields in terms of the conserved ones, which differ where a rate is written as dt(rho*v)
     * @param stored the conserved quantities u. They are the fields, unless no formula gives the user's fields from them
     */
    record LawSystem(List<Field> fields, List<Fluxes> axes, List<Expr> shown, List<Expr> stored) implements Equation {
        /** A system whose fields are conserved. */
        public LawSystem(List<Field> fields, List<Fluxes> axes, List<Expr> shown) {
            this(
                    fields,
                    axes,
                    shown,
                    IntStream.range(0, fields.size())
                            .mapToObj(field -> Expr.variable(Slots.value(field, Slots.Kind.STATE)))
                            .toList());
        }

        /**
         * The fluxes of all fields along one axis.
         *
         * @param viscous linear in the slopes
         * @param planar the part of carried − viscous that is under ∂/∂r and not under a divergence, as a pressure is
         */
        public record Fluxes(List<Value> carried, List<Value> viscous, List<Value> planar) {
            public Fluxes map(UnaryOperator<Expr> change) {
                return new Fluxes(Value.map(carried, change), Value.map(viscous, change), Value.map(planar, change));
            }
        }

        @Override
        public Type type() {
            return Type.CONSERVATION_LAW;
        }

        @Override
        public Stream<Value> values() {
            return Stream.concat(
                    fields.stream().flatMap(Field::values),
                    axes.stream().flatMap(axis -> Stream.concat(axis.carried.stream(), axis.viscous.stream())));
        }
    }

    /** ∂²u/∂t² + damping ∂u/∂t = ∇·(speed² ∇u) + source. If the field has a capacity m, that is (∇·(m speed² ∇u) + source) / m. */
    record Wave(Field field, Value speed, Value initialRate, Value damping) implements Equation {

        public Wave(Field field, Value speed, Value initialRate) {
            this(field, speed, initialRate, Value.constant(0, speed.pointer()));
        }

        @Override
        public Type type() {
            return Type.WAVE;
        }

        @Override
        public List<Field> fields() {
            return List.of(field);
        }

        @Override
        public Stream<Value> values() {
            return Stream.concat(field.values(), Stream.of(speed, damping));
        }
    }

    /**
     * If linear, ∂eta/∂t = −∇·(depth v) − ∂depth/∂t and ∂v/∂t = −gravity ∇eta. If not, Saint-Venant's equations for the
     * column h = depth + eta, with Manning's friction. The field is eta.
     */
    record ShallowWater(
            Field field, Value depth, double gravity, List<Value> initialVelocity, boolean nonlinear, Value manning)
            implements Equation {
        public ShallowWater(Field field, Value depth, double gravity, List<Value> initialVelocity) {
            this(field, depth, gravity, initialVelocity, false, Value.constant(0, ""));
        }

        @Override
        public Type type() {
            return Type.SHALLOW_WATER;
        }

        @Override
        public List<Field> fields() {
            return List.of(field);
        }

        @Override
        public Stream<Value> values() {
            return Stream.concat(field.values(), Stream.of(depth, manning));
        }

        @Override
        public List<String> names() {
            return Stream.concat(
                            Stream.of("eta", "u", "v").limit(1 + initialVelocity.size()),
                            Stream.of("h").filter(any -> nonlinear))
                    .toList();
        }
    }

    /** matrix · u = rhs. */
    record LinearSystem(SparseMatrix matrix, double[] rhs, double[] initial, double @Nullable [] exact)
            implements Equation {
        @Override
        public Type type() {
            return Type.LINEAR_SYSTEM;
        }

        @Override
        public List<Field> fields() {
            return List.of();
        }
    }
}
