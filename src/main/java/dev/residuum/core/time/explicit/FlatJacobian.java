package dev.residuum.core.time.explicit;

import dev.residuum.core.discretization.Discretization;
import dev.residuum.core.discretization.MatrixAssembly;
import dev.residuum.core.discretization.Role;
import dev.residuum.core.discretization.State;
import dev.residuum.core.grid.Axis;
import dev.residuum.core.grid.Domain;
import dev.residuum.core.grid.Grid;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Stencil;
import dev.residuum.core.problem.DiscretizationOptions;
import dev.residuum.core.time.ExplicitForm;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** The rates' Jacobian at a flat state, as the factor by which it multiplies a wave. Fields without a rate are eliminated. */
final class FlatJacobian {
    /** The stencils are read off a periodic grid of the true spacing and so many points. */
    private static final int POINTS = 6;

    private final ExplicitForm form;
    private final List<BlockMatrix.Block> blocks;
    private final double[] masses;
    private final Shape shape;

    /** Each field lies at its level. It halts if a coefficient is not finite there. */
    FlatJacobian(Discretization discretization, double time, double[] levels) {
        Grid grid = discretization.grid();
        shape = grid.shape();
        Grid small = grid.withAxes(axis -> {
            double middle = axis.node(axis.size() / 2);
            return Axis.uniform(middle, middle + POINTS * axis.spacing(0), POINTS, true);
        });
        Discretization flat = new Discretization(
                new Domain(small),
                discretization.fields(),
                discretization.options().with(DiscretizationOptions.Convection.CENTERED),
                0);
        int nodes = flat.shape().nodes();
        double[] u = new double[flat.size()];
        Arrays.setAll(u, at -> levels[at / nodes]);
        State state = State.at(time, 0, u);
        blocks = BlockMatrix.blocks(flat.terms(Role.steady())
                .matrix(MatrixAssembly.Linearization.NEWTON)
                .assemble(state, 0));
        double[] ones = new double[u.length];
        double[] stored = new double[u.length];
        Arrays.fill(ones, 1);
        flat.terms(Set.of(Role.STORAGE)).vector().add(state.withRate(ones), 1, stored);
        masses = IntStream.range(0, levels.length)
                .mapToDouble(f -> stored[f * nodes])
                .toArray();
        form = ExplicitForm.of(discretization.fields()).orElseThrow();
    }

    /** Whether a stencil differs from its mirror image along a periodic axis, so that waves travel. */
    boolean isOdd() {
        return blocks.stream()
                .map(BlockMatrix.Block::stencil)
                .anyMatch(stencil -> stencil.offsets().stream()
                        .anyMatch(offset -> IntStream.range(0, shape.dimensions())
                                .anyMatch(d -> shape.periodic(d)
                                        && Math.abs(stencil.row(0, offset)[0]
                                                        - stencil.row(0, offset.with(d, -offset.steps(d)))[0])
                                                > 1e-12 * Math.abs(stencil.row(0, offset)[0]))));
    }

    /** A field's rate over the field itself, for a wave that turns by some factor from node to node along each axis. */
    Complex symbol(int field, Complex[] turns) {
        Complex[] response = new Complex[masses.length];
        Arrays.fill(response, Complex.ZERO);
        response[field] = Complex.ONE;
        for (int defined : form.definitions()) {
            int row = form.rows().get(defined);
            double own = blocks.stream()
                    .filter(block -> block.row() == row && block.column() == defined)
                    .findFirst()
                    .orElseThrow()
                    .stencil()
                    .row(0)[0][0];
            response[defined] = applied(row, response, turns).times(-1 / own);
        }
        int row = form.rows().get(field);
        return applied(row, response, turns).times(-1 / masses[row]);
    }

    private Complex applied(int row, Complex[] response, Complex[] turns) {
        Complex sum = Complex.ZERO;
        for (BlockMatrix.Block block : blocks) {
            if (block.row() == row && response[block.column()].squaredSize() > 0) {
                sum = sum.plus(symbol(block.stencil(), turns).times(response[block.column()]));
            }
        }
        return sum;
    }

    /** Between two ends a wave stands, and only the even part of a stencil keeps its shape. */
    private Complex symbol(Stencil stencil, Complex[] turns) {
        Complex sum = Complex.ZERO;
        for (int entry = 0; entry < stencil.offsets().size(); entry++) {
            Complex term = new Complex(stencil.row(0)[entry][0], 0);
            for (int d = 0; d < turns.length; d++) {
                int steps = stencil.offsets().get(entry).steps(d);
                term = steps == 0
                        ? term
                        : term.times(new Complex(turns[d].re(), shape.periodic(d) ? steps * turns[d].im() : 0));
            }
            sum = sum.plus(term);
        }
        return sum;
    }
}
