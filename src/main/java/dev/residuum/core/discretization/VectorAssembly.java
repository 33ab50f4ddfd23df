package dev.residuum.core.discretization;

import dev.residuum.core.formula.Program;
import dev.residuum.core.grid.Shape;
import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Some terms of the equations, compiled to give their sum at every node. */
public final class VectorAssembly {
    private record Part(Term term, int[] tests, Program program) {}

    private final Discretization discretization;
    private final List<Part> parts;
    private final Integration integration;
    private final @Nullable VectorAssembly constraints;

    VectorAssembly(Discretization discretization, List<Term> terms) {
        this.discretization = discretization;
        Map<Boolean, List<Term>> byKind =
                terms.stream().collect(Collectors.partitioningBy(term -> term.role() == Role.CONSTRAINT));
        List<Term> ordinary = byKind.getOrDefault(false, List.of());
        constraints = ordinary.isEmpty() || ordinary.size() == terms.size()
                ? null
                : new VectorAssembly(discretization, byKind.getOrDefault(true, List.of()));
        parts = Term.merged((ordinary.isEmpty() ? terms : ordinary).stream()).stream()
                .map(term -> {
                    int[] tests = IntStream.range(0, 4)
                            .filter(test -> !term.integrand().get(test).isZero())
                            .toArray();
                    return new Part(
                            term,
                            tests,
                            Batch.compile(Arrays.stream(tests)
                                    .mapToObj(term.integrand()::get)
                                    .toList()));
                })
                .toList();
        integration = new Integration(discretization);
    }

    /** Whether the terms vanish in every state. */
    public boolean isZero() {
        return parts.isEmpty();
    }

    /** out = −Σ terms, which for the whole equation is the residual b − A u; zero at fixed nodes. */
    public void residual(State state, double[] out) {
        Vectors.clear(out);
        add(state, -1, out);
        discretization.borrowed().forEach((place, lender) -> out[place] = out[lender]);
        Vectors.clear(out, discretization.fixed());
    }

    /** out += scale Σ terms, at fixed nodes too. */
    public void add(State state, double scale, double[] out) {
        integration.run(
                parts.stream()
                        .map(part -> new Integration.Job(
                                part.term.sites(),
                                part.term.field(),
                                part.program,
                                batch -> scatter(part, batch, scale, out)))
                        .toList(),
                new FieldVectors(discretization, state),
                row -> true);
        if (constraints != null) {
            Vectors.clear(out, discretization.constrained());
            constraints.add(state, scale, out);
        }
    }

    /** The sum over all nodes, in which fluxes drop out since shape functions add up to 1; and the sum of its parts' magnitudes. */
    record Total(double net, double gross) {}

    Total total(State state) {
        double[] net = new double[discretization.shape().rows()];
        double[] gross = new double[net.length];
        integration.run(
                parts.stream()
                        .map(part -> new Integration.Job(part.term.sites(), part.term.field(), part.program, batch -> {
                            if (part.tests[0] == 0) {
                                double[] values = batch.weighted(0);
                                Arrays.fill(batch.spare, batch.scale);
                                net[batch.row] += Kernels.BEST.dot(values, batch.spare, 0, batch.n);
                                for (int i = 0; i < batch.n; i++) {
                                    values[i] = Math.abs(values[i]);
                                }
                                gross[batch.row] += Kernels.BEST.dot(values, batch.spare, 0, batch.n);
                            }
                        }))
                        .toList(),
                new FieldVectors(discretization, state),
                row -> true);
        return new Total(Arrays.stream(net).sum(), Arrays.stream(gross).sum());
    }

    private void scatter(Part part, Batch batch, double scale, double[] out) {
        Shape shape = discretization.shape();
        for (int output = 0; output < part.tests.length; output++) {
            double[] values = batch.weighted(output);
            BasisWeights test = batch.test(part.tests[output]);
            for (int t = 0; t < test.count; t++) {
                BasisWeights.exchange(
                        shape,
                        false,
                        out,
                        part.term.field() * shape.nodes() + test.row[t] * shape.nx(),
                        test.x[t],
                        scale * batch.scale * test.scale[t],
                        values,
                        test.profile[t],
                        batch.from,
                        batch.n);
            }
        }
    }
}
