package dev.residuum.core.discretization;

import dev.residuum.core.formula.Expr;
import dev.residuum.core.formula.Program;
import dev.residuum.core.formula.Slots;
import dev.residuum.core.formula.Slots.Kind;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.linear.BlockMatrix;
import dev.residuum.core.linear.Matrix;
import dev.residuum.core.linear.StencilBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Some terms of the equations, differentiated and compiled to give their matrix. */
public final class MatrixAssembly {
    /** What the terms are differentiated by, besides the rates. */
    public enum Linearization {
        /** Every appearance of the unknowns: the exact Jacobian. */
        NEWTON,
        /** The operand alone, with the coefficients held. */
        PICARD
    }

    /** One derivative: of the integrand with this test, by a slot, which depends on a field with a slope at the nodes. */
    private record Entry(int test, int slot, int column, Expr nodalSlope) {}

    private record Part(Term term, List<Entry> entries, Program program) {}

    /** Rows this far from both ends of an even axis cannot tell where they are. */
    private static final int END_ROWS = 4;

    private final Discretization discretization;
    private final Shape shape;
    private final int radius;
    private final List<List<Part>> phases = new ArrayList<>();
    private final List<Integration> integrations;
    private final List<Expr> derivatives = new ArrayList<>();

    MatrixAssembly(Discretization discretization, List<Term> terms, Linearization linearization) {
        this.discretization = discretization;
        this.shape = discretization.shape();
        radius = terms.stream().mapToInt(Term::reach).reduce(discretization.radius(), Math::max);
        for (boolean constraints : List.of(false, true)) {
            Stream<Term> chosen = terms.stream().filter(term -> (term.role() == Role.CONSTRAINT) == constraints);
            phases.add(Term.merged(chosen).stream()
                    .map(term -> part(term, linearization))
                    .filter(part -> !part.entries.isEmpty())
                    .toList());
        }
        integrations = List.of(new Integration(discretization), new Integration(discretization));
    }

    private Part part(Term term, Linearization linearization) {
        List<Entry> entries = new ArrayList<>();
        List<Expr> outputs = new ArrayList<>();
        int fields = discretization.fields().size();
        for (int test = 0; test < 4; test++) {
            Expr integrand = linearization == Linearization.NEWTON
                    ? Coefficients.frozen(term.integrand().get(test))
                    : term.integrand().get(test);
            for (int slot : integrand.slots().filter(Slots::isField).toArray()) {
                boolean wanted = switch (Slots.kind(slot)) {
                    case STATE -> linearization == Linearization.NEWTON;
                    case PREVIOUS, EARLIER -> false;
                    default -> true;
                };
                Expr derivative = wanted ? integrand.derivative(slot) : Expr.ZERO;
                for (int column = 0; column < fields && !derivative.isZero(); column++) {
                    Expr slope = Slots.field(slot) < fields
                            ? Expr.constant(Slots.field(slot) == column ? 1 : 0)
                            : discretization
                                    .groups()
                                    .expression(Slots.field(slot))
                                    .derivative(Slots.value(column, Kind.STATE));
                    if (!slope.isZero()) {
                        entries.add(new Entry(test, slot, column, slope));
                        outputs.add(derivative);
                        derivatives.add(derivative.times(slope));
                    }
                }
            }
        }
        return new Part(term, entries, Batch.compile(outputs));
    }

    /** Whether the matrix is the same at all times and in all states. */
    public boolean isConstant() {
        return derivatives.stream()
                .noneMatch(expr ->
                        expr.usesAny(slot -> Slots.isField(slot) || slot == Slots.TIME || slot == Slots.PARAMETER));
    }

    /** The matrix in a state where each rate changes by {@code rateFactor} times its field's change. */
    public Matrix assemble(State state, double rateFactor) {
        int fields = discretization.fields().size();
        StencilBuilder[] blocks = new StencilBuilder[fields * fields];
        IntStream.range(0, fields).forEach(f -> blocks[f * fields + f] = new StencilBuilder(shape, radius));
        phases.stream()
                .flatMap(List::stream)
                .forEach(part -> part.entries.stream()
                        .mapToInt(entry -> part.term.field() * fields + entry.column)
                        .filter(block -> blocks[block] == null)
                        .forEach(block -> blocks[block] = new StencilBuilder(shape, radius)));
        int[] y = representatives(1);
        int[] z = representatives(2);
        FieldVectors sources = new FieldVectors(discretization, state);
        for (int phase = 0; phase < 2; phase++) {
            integrations
                    .get(phase)
                    .run(
                            phases.get(phase).stream()
                                    .map(part -> new Integration.Job(
                                            part.term.sites(),
                                            part.term.field(),
                                            part.program,
                                            batch -> scatter(part, batch, sources, rateFactor, blocks)))
                                    .toList(),
                            sources,
                            r -> isNeeded(y, r % shape.ny()) && isNeeded(z, r / shape.ny()));
            if (phase == 0 && !phases.get(1).isEmpty()) {
                discretization.constrained().stream()
                        .forEach(at -> Arrays.stream(
                                        blocks, at / shape.nodes() * fields, (at / shape.nodes() + 1) * fields)
                                .filter(Objects::nonNull)
                                .forEach(block -> block.clear(at % shape.nodes())));
            }
        }
        discretization.borrowed().forEach((place, lender) -> lend(blocks, lender, place));
        List<BlockMatrix.Block> built = new ArrayList<>();
        for (int block = 0; block < blocks.length; block++) {
            if (blocks[block] == null) {
                continue;
            }
            for (int r = 0; r < shape.rows(); r++) {
                blocks[block].repeat(r, shape.row(y[r % shape.ny()], z[r / shape.ny()]));
            }
            int row = block / fields;
            BitSet fixed = fields == 1
                    ? discretization.fixed()
                    : discretization.fixed().get(row * shape.nodes(), (row + 1) * shape.nodes());
            built.add(new BlockMatrix.Block(
                    row, block % fields, blocks[block].build(fixed, row == block % fields ? 1 : 0, true)));
        }
        return fields == 1
                ? built.get(0).stencil()
                : new BlockMatrix(built, fields, discretization.fixed(), discretization.borrowed());
    }

    /** Puts the row of one place into another's, at the same node. */
    private void lend(StencilBuilder[] blocks, int from, int to) {
        int fields = discretization.fields().size();
        int node = to % shape.nodes();
        for (int column = 0; column < fields; column++) {
            StencilBuilder source = blocks[from / shape.nodes() * fields + column];
            int target = to / shape.nodes() * fields + column;
            if (blocks[target] != null) {
                blocks[target].clear(node);
            }
            if (source != null) {
                blocks[target] = blocks[target] != null ? blocks[target] : new StencilBuilder(shape, radius);
                blocks[target].add(node, source);
            }
        }
    }

    /** For each index along an axis, one whose grid rows are the same: only those few need to be assembled. */
    private int[] representatives(int axis) {
        boolean invariant = discretization.isAlikeAlong(axis)
                && derivatives.stream().noneMatch(expr -> expr.usesAny(slot -> slot == axis || Slots.isField(slot)));
        int size = shape.size(axis);
        return IntStream.range(0, size)
                .map(i -> invariant && i > END_ROWS && i < size - END_ROWS ? END_ROWS + i % discretization.radius() : i)
                .toArray();
    }

    private static boolean isNeeded(int[] representatives, int index) {
        return index < END_ROWS + 4 || representatives[Math.min(index + 2, representatives.length - 1)] >= index;
    }

    private void scatter(Part part, Batch batch, FieldVectors sources, double rateFactor, StencilBuilder[] blocks) {
        for (int output = 0; output < part.entries.size(); output++) {
            Entry entry = part.entries.get(output);
            double factor = batch.scale * (Slots.kind(entry.slot) == Kind.RATE ? rateFactor : 1);
            if (factor == 0) {
                continue;
            }
            StencilBuilder block =
                    blocks[part.term.field() * discretization.fields().size() + entry.column];
            double[] values = batch.weighted(output);
            BasisWeights test = batch.test(entry.test);
            BasisWeights trial = batch.trial(entry.slot);
            double[][] profiles = entry.nodalSlope.equals(Expr.ONE)
                    ? trial.profile
                    : chained(trial, sources.atNodes(entry.nodalSlope));
            for (int a = 0; a < test.count; a++) {
                if (a == 0 || test.profile[a] != test.profile[a - 1]) {
                    Kernels.BEST.multiply(batch.spare, 0, values, 0, test.profile[a], batch.from, batch.n);
                }
                for (int b = 0; b < trial.count; b++) {
                    double[] coefficients = block.entry(
                            test.row[a], trial.x[b] - test.x[a], trial.y[b] - test.y[a], trial.z[b] - test.z[a]);
                    BasisWeights.exchange(
                            shape,
                            false,
                            coefficients,
                            0,
                            test.x[a],
                            factor * test.scale[a] * trial.scale[b],
                            batch.spare,
                            profiles[b],
                            batch.from,
                            batch.n);
                }
            }
        }
    }

    /** The taps of an interpolated group, each times the group's slope at the node that it reads. */
    private double[][] chained(BasisWeights trial, double[] slopes) {
        double[][] profiles = new double[trial.count][shape.nx()];
        for (int b = 0; b < trial.count; b++) {
            BasisWeights.exchange(
                    shape,
                    true,
                    slopes,
                    trial.row[b] * shape.nx(),
                    trial.x[b],
                    1,
                    profiles[b],
                    trial.profile[b],
                    0,
                    shape.nx());
        }
        return profiles;
    }
}
