package dev.residuum.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.grid.StencilInputs;
import dev.residuum.core.grid.StencilKernel;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IntermediatesTest {

    /** The shapes have several rows in a tile, one row, parts of a row, and tiles that straddle planes. */
    @ParameterizedTest
    @CsvSource({"3,1,1", "5000,1,1", "7,300,1", "500,40,1", "2400,30,1", "9,31,17", "70,50,12", "1600,3,4", "2,2,2"})
    void tilesThatAreComputedOnDemandEqualWholeGrids(int nx, int ny, int nz) {
        Random random = new Random(nx);
        for (int draw = 0; draw < 8; draw++) {
            Shape shape = new Shape(nx, ny, nz, (draw & 1) > 0, ny > 1 && (draw & 2) > 0, nz > 1 && (draw & 4) > 0);
            int axes = shape.dimensions();
            int[] axis = random.ints(4, 0, axes).toArray();
            int[] steps = random.ints(4, -2, 3).toArray();
            StencilInputs inputs = new StencilInputs(shape);
            Expr u = inputs.at(0, 0);
            StencilInputs.Intermediate first = inputs.intermediate(List.of(u.times(inputs.number(0)), u.times(u)));
            StencilInputs.Intermediate second =
                    inputs.intermediate(List.of(first.at(0, axis[0], steps[0]).minus(first.at(1, axis[1], steps[1]))));
            Expr sum = second.at(0, axis[2], steps[2])
                    .minus(second.at(0, axis[3], steps[3]))
                    .plus(first.at(1, 0, 0));
            StencilKernel kernel = new StencilKernel(inputs, Map.of(0, sum));
            double[] values = new double[shape.nodes()];
            // The second pass has the same arrays, and must not find the first one's tiles.
            for (double factor : new double[] {3, 5}) {
                Arrays.setAll(values, node -> random.nextDouble());
                double[] middle = IntStream.range(0, values.length)
                        .mapToDouble(node -> {
                            double squared = values[shifted(shape, node, axis[1], steps[1])];
                            return values[shifted(shape, node, axis[0], steps[0])] * factor - squared * squared;
                        })
                        .toArray();
                double[] out = new double[values.length];
                kernel.run(0, new double[] {factor}, new double[][] {values}, out);
                assertThat(IntStream.range(0, out.length)
                                .filter(node -> out[node]
                                        != middle[shifted(shape, node, axis[2], steps[2])]
                                                - middle[shifted(shape, node, axis[3], steps[3])]
                                                + values[node] * values[node])
                                .findFirst())
                        .as("a wrong node of %s", shape)
                        .isEmpty();
            }
        }
    }

    private static int shifted(Shape shape, int node, int axis, int steps) {
        int index = shape.index(node, axis);
        return node + (shape.nearest(axis, index + steps) - index) * shape.stride(axis);
    }
}
