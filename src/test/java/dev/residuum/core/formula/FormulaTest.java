package dev.residuum.core.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
    private static Expr parse(String text) {
        return Parser.parse(
                text,
                new Parser.Scope() {
                    @Override
                    public Expr lookUp(String name) {
                        return names().contains(name) ? Expr.variable(names().indexOf(name)) : null;
                    }

                    @Override
                    public List<String> names() {
                        return List.of("x", "y");
                    }
                },
                Parser.Limits.DEFAULT);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "-x^2;-9",
                "2^3^2;512",
                "1/2;0.5",
                "2**-1;0.5",
                "1+2*3-4/8;6.5",
                "x>2 && !(x==4) || 0;1",
                "x!=3;0",
                "if(x>0,1,sqrt(-1));1",
                "log(e)+ln(e);2",
                "mod(-1,x);2",
                "min(4,x,5)+max(1,2);5",
                "floor(-0.5)+ceil(0.5)+sign(-x);-1",
                "erf(0.5);0.5204998778130465",
                "atan2(1,1)*4;3.141592653589793",
                "−2×x²;-18",
                "2·π÷π;2",
                "1.5e1+.5+2.;17.5",
                "10⁻¹;0.1"
            })
    void formulasMeanWhatTheContractSays(String text, double value) {
        assertThat(parse(text).at(3)).isCloseTo(value, within(1e-15));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '"',
            value = {
                "sinn(x);position 1. Did you mean 'sin'?",
                "2x;position 2. Multiplication needs '*'",
                "(x+1;Expected ')'",
                "x=1;Write '=='",
                "0<x<1;chained",
                "atan2(x);It takes 2",
                "1,5;decimals take a point",
                "x+;The formula ends at position 3",
                "q;Known here: x, y"
            })
    void aFaultNamesItsPlaceAndRemedy(String text, String message) {
        assertThatThrownBy(() -> parse(text))
                .isInstanceOf(FormulaException.class)
                .hasMessageContaining(message);
    }

    @Test
    void nestingAndLengthAreBounded() {
        assertThatThrownBy(() -> parse("(".repeat(5000) + "x")).hasMessageContaining("Nesting deeper");
        assertThatThrownBy(() -> parse("x+".repeat(5000) + "x")).hasMessageContaining("a chain of more than");
    }

    @Test
    void derivativesAreFiniteAtKinks() {
        Stream.of("x*sqrt(x^2)", "abs(x)^1.5", "hypot(x,y)", "(x^2+y^2)^0.25*x")
                .forEach(text ->
                        assertThat(parse(text).derivative(0).at(0, 0)).as(text).isZero());
    }

    @Property(tries = 300, seed = "3")
    void derivativesMatchDifferences(@ForAll long seed) {
        Expr f = parse(RandomFormulas.of(new Random(seed), 3, List.of("x", "y")));
        assertThat(f.derivative(0).at(0.3, 0.7))
                .isCloseTo((f.at(0.3 + 1e-6, 0.7) - f.at(0.3 - 1e-6, 0.7)) / 2e-6, within(1e-6));
    }

    @Property(tries = 200, seed = "4")
    void rowsMatchPointsWhileInputsAndLengthsChange(@ForAll long seed) {
        Random random = new Random(seed);
        Expr f = parse(RandomFormulas.of(random, 3, List.of("x", "y")));
        Program.Evaluator evaluator = new Program(List.of(f), slot -> slot == 0).evaluator(9);
        double[] x = random.doubles(9).toArray();
        evaluator.set(0, x, 0, 9);
        for (int run = 0; run < 6; run++) {
            double y = random.nextInt(2);
            int n = 1 + random.nextInt(9);
            evaluator.set(1, y);
            evaluator.run(n);
            assertThat(evaluator.output(0)[n - 1]).isCloseTo(f.at(x[n - 1], y), within(1e-13));
        }
    }

    @Property(tries = 300, seed = "18")
    void anEnclosureHoldsEveryValue(@ForAll long seed) {
        Random random = new Random(seed);
        Expr formula = parse(RandomFormulas.of(random, 4, List.of("x", "y")));
        Enclosure bounds = new Enclosure(List.of(formula), 0);
        double[] low = random.doubles(2, -3, 3).toArray();
        double width = Math.pow(10, -3 * random.nextDouble() + 0.5);
        IntStream.range(0, 2).forEach(d -> bounds.set(d, low[d], low[d] + width));
        bounds.run();
        for (int sample = 0; sample < 20; sample++) {
            double value = formula.at(low[0] + width * random.nextDouble(), low[1] + width * random.nextDouble());
            double slack = 1e-12 * (1 + Math.abs(value));
            assertThat(!Double.isFinite(value) || (value >= bounds.low(0) - slack && value <= bounds.high(0) + slack))
                    .isTrue();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "x^7;0.125",
                "exp(9*x);900.2315475083760",
                "abs(x-0.3);0.29",
                "abs(x-0.4)<1e-7;2e-7",
                "x>y;0.75",
                "exp(-1e8*(x-0.77)^2);1.772453850905516e-4",
                "sqrt(x);0.6666666666666666"
            })
    void aMeanCountsJumpsKinksAndNarrowPeaks(String integrand, double mean) {
        assertThat(parse(integrand)
                        .meanOver(0, Expr.constant(0.5), Expr.constant(0.5))
                        .at(0, 0.25))
                .isCloseTo(mean, withinPercentage(5e-6));
    }
}
