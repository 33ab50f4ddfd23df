package dev.residuum.core.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.residuum.core.kernel.LoopCompiler;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The compiled loops against the interpreter, which must agree in every bit. */
class FusionTest {
    private static final int POINTS = 53;
    private static final int U = Slots.value(0, Slots.Kind.STATE);
    private static final int V = Slots.value(1, Slots.Kind.STATE);
    private static final double[] ODD = {
        0, -0.0, 1, -1, 1e-310, 1e308, -750, 750, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY
    };

    private static Expr parse(String text) {
        return Parser.parse(
                text,
                new Parser.Scope() {
                    @Override
                    public Expr lookUp(String name) {
                        return names().contains(name)
                                ? Expr.variable(List.of(U, V, Slots.TIME).get(names().indexOf(name)))
                                : null;
                    }

                    @Override
                    public List<String> names() {
                        return List.of("u", "v", "t");
                    }
                },
                Parser.Limits.DEFAULT);
    }

    private static Program program(Expr... formulas) {
        Elementary functions = new Elementary(Slots::isField);
        return new Program(Arrays.stream(formulas).map(functions::expand).toList(), Slots::isField);
    }

    private static List<double[]> run(Program program, int outputs, double[] u, double[] v) {
        Program.Evaluator evaluator = program.evaluator(u.length);
        evaluator.set(Slots.TIME, 0.3);
        evaluator.set(U, u, 0, u.length);
        evaluator.set(V, v, 0, v.length);
        evaluator.run(u.length);
        return IntStream.range(0, outputs)
                .mapToObj(output -> Arrays.copyOf(evaluator.output(output), u.length))
                .toList();
    }

    private static void compare(Random random, Expr... formulas) {
        assumeTrue(LoopCompiler.LANES > 0);
        Supplier<double[]> draw = () -> random.doubles(POINTS, -3, 3)
                .map(x -> random.nextInt(4) == 0 ? ODD[random.nextInt(ODD.length)] : x)
                .toArray();
        double[] u = draw.get();
        double[] v = draw.get();
        Program program = program(formulas);
        List<double[]> interpreted = run(program, formulas.length, u, v);
        program.tier.compile().join();
        assertThat(program.tier.after(0)).isNotNull();
        List<double[]> compiled = run(program, formulas.length, u, v);
        for (int output = 0; output < formulas.length; output++) {
            assertThat(Arrays.toString(compiled.get(output))).isEqualTo(Arrays.toString(interpreted.get(output)));
        }
    }

    @Test
    void randomFormulasGiveTheSameBits() {
        Random random = new Random(17);
        for (int draw = 0; draw < 3; draw++) {
            Expr formula = parse(RandomFormulas.of(random, 3, List.of("u", "v", "t")) + "*u");
            compare(random, formula, formula.derivative(U));
        }
    }

    @Test
    void choicesGiveTheSameBitsAlsoWhereValuesAreNotFinite() {
        compare(
                new Random(3),
                parse("if(u<v && !(u==1) || v>=2, min(u,v), max(u,t))"),
                parse("sign(u)+abs(v)+if(u,1,2)"),
                Expr.call(Op.MINMOD, parse("u"), parse("v")),
                Expr.call(Op.FINITE, parse("u/v")),
                Expr.call(Op.NOT_NEGATIVE, parse("u")));
    }

    @Test
    void boundOutputsAreAllWrittenThoughTheyAreEqualOrPlain() {
        assumeTrue(LoopCompiler.LANES > 0);
        Expr[] formulas = Stream.of("u*v", "u", "u*v", "2", "u*v+t", "u", "t", "u*v+t")
                .map(text -> parse(text))
                .toArray(Expr[]::new);
        Program program = program(formulas);
        program.tier.compile().join();
        Program.Evaluator evaluator = program.evaluator(POINTS);
        Random random = new Random(8);
        for (int round = 0; round < 2; round++) {
            double[] u = random.doubles(POINTS).toArray();
            double[] v = random.doubles(POINTS).toArray();
            double[][] out = new double[formulas.length][POINTS];
            evaluator.set(Slots.TIME, 0.3);
            evaluator.bind(U, u, 0);
            evaluator.bind(V, v, 0);
            IntStream.range(0, out.length).forEach(index -> evaluator.bindOutput(index, out[index], 0));
            evaluator.run(POINTS);
            assertThat(out)
                    .isDeepEqualTo(run(program(formulas), out.length, u, v).toArray(double[][]::new));
        }
    }

    @Test
    void aSweepOverAParameterHasOneShape() {
        assumeTrue(LoopCompiler.LANES > 0);
        Program first = program(parse("0.3*u-u*u*u*v"));
        Program second = program(parse("0.7*u-u*u*u*v"));
        first.tier.compile().join();
        second.tier.compile().join();
        assertThat(second.tier.after(0).loops())
                .containsExactly(first.tier.after(0).loops());
    }

    @ParameterizedTest
    @CsvSource({
        "exp(u),-700,700",
        "log(u),1e-9,1e9",
        "log(u),0.9,1.1",
        "sin(u),-1e4,1e4",
        "cos(u),-7,7",
        "tanh(u),-30,30",
        "tanh(u),-1e-6,1e-6",
        "u^2.5,0,9",
        "u^0.37,0,9",
        "u^-7,-3,3"
    })
    void functionsAsArithmeticMatchTheLibrary(String text, double from, double to) {
        double[] u = new Random(5).doubles(2000, from, to).toArray();
        double[] library =
                run(new Program(List.of(parse(text)), Slots::isField), 1, u, u).get(0);
        double[] ours = run(program(parse(text)), 1, u, u).get(0);
        for (int i = 0; i < u.length; i++) {
            assertThat(ours[i]).as("at %s", u[i]).isCloseTo(library[i], within(8 * Math.ulp(library[i])));
        }
    }

    @ParameterizedTest
    @CsvSource({"2,3,2", "-2,-1,-1", "-2,3,0", "2,-1e-300,0", "0,5,0", "1e-310,1,1e-310"})
    void minmodIsTheSmallerOfOneSign(double a, double b, double least) {
        assertThat(Op.MINMOD.apply(a, b, 0) + 0.0).isEqualTo(least);
    }
}
