package dev.residuum.job;

import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.equation;
import static dev.residuum.Problems.json;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.residuum.core.formula.Names;
import dev.residuum.core.kernel.Archive;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.plan.Summary;
import dev.residuum.core.problem.Equation;
import dev.residuum.core.problem.Observer;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.format.ProblemReader;
import dev.residuum.format.result.Blob;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A run that goes on from a saved state gives the bytes of one that was never disturbed. */
class ResumeTest {
    private static final String RECORDED = "'snapshots':5,'gauges':[{'name':'a','x':0.4,'y':0.3}]";

    static Stream<String> runs() {
        String plane = box(2, 17) + ",'initial':'exp(-20*((x-0.4)^2+(y-0.5)^2))'";
        Stream<String> catalogue = Stream.of(
                        Equation.Type.DIFFUSION,
                        Equation.Type.CONSERVATION_LAW,
                        Equation.Type.WAVE,
                        Equation.Type.SHALLOW_WATER)
                .flatMap(type -> TimeOptions.Scheme.of(type).stream().flatMap(scheme -> {
                    String named = RECORDED + ",'scheme':'" + Names.of(scheme) + "'";
                    return switch (type) {
                        case DIFFUSION ->
                            Stream.of(
                                            "'end':0.4,'step':5e-4",
                                            "'end':4,'tolerance':"
                                                    + (Set.of("backward-euler", "lod", "taylor-galerkin")
                                                                    .contains(Names.of(scheme))
                                                            ? 1e-4
                                                            : scheme == TimeOptions.Scheme.ETDRK4 ? 1e-9 : 1e-6))
                                    .map(steps -> json(
                                            plane,
                                            diffusion("'diffusivity':0.02,'source':'sin(9*t)*x+(t>0.3)-u^3'"),
                                            ZERO,
                                            time(named + "," + steps)));
                        case CONSERVATION_LAW ->
                            Stream.of(json(
                                    plane,
                                    equation(
                                            "conservation-law",
                                            "'flux':['u^2/2','u/3'],'diffusivity':0.03,'source':'u*(1-u)'"),
                                    ZERO,
                                    time(named + ",'end':0.5")));
                        case WAVE ->
                            Stream.of(json(
                                    plane,
                                    equation("wave", "'speed':'1+x'"),
                                    sides("'default':{'type':'"
                                            + (scheme == TimeOptions.Scheme.LAX ? "open" : "absorbing") + "'}"),
                                    time(named + ",'end':1")));
                        default ->
                            Stream.of(json(
                                    plane,
                                    equation(
                                            "shallow-water",
                                            "'depth':'x-0.2+0.1*sin(t)*(x>0.5)','nonlinear':"
                                                    + !Set.of("auto", "staggered")
                                                            .contains(Names.of(scheme))),
                                    sides("'xmax':{'type':'absorbing'},'default':{'type':'wall'}"),
                                    time(named + ",'end':0.3")));
                    };
                }));
        return Stream.concat(
                catalogue,
                Stream.of(
                        json(
                                plane,
                                "'equation':['p_t+dx(u)=0','u_t+dx(u^2/2+p)=0']",
                                sides("'default':{'type':'open'}"),
                                time(RECORDED + ",'end':0.3,'scheme':'weno5'"),
                                "'accuracy':{'estimate':true}"),
                        json(
                                plane,
                                "'equation':['u_t=div((1+u^2)*grad(u))/50-v','v_t=lap(v)+9*u']",
                                sides("'default':{'type':'wall'}"),
                                time(RECORDED + ",'end':4,'scheme':'tr-bdf2','tolerance':1e-6")),
                        json(
                                plane,
                                "'equation':'u_tt=lap(u)'",
                                sides("'default':'u=0'"),
                                time("'end':1500,'snapshots':3")),
                        json(
                                plane,
                                "'equation':'u_t=lap(u)/1000'",
                                sides("'default':'u=0'"),
                                time("'end':300,'step':0.007,'scheme':'ftcs'")),
                        json(
                                plane,
                                equation("shallow-water", "'depth':'1+x'"),
                                sides("'default':{'type':'wall'}"),
                                time("'end':300"))));
    }

    /** Keeps all that a run gives out as bytes, and each state that it offers. */
    private static final class Tape implements Observer {
        final List<double[]> records = new ArrayList<>();
        final TreeMap<Integer, byte[]> states = new TreeMap<>();
        byte[] from;

        @Override
        public void gauges(double time, double[] values) {
            records.add(DoubleStream.concat(DoubleStream.of(time), Arrays.stream(values))
                    .toArray());
        }

        @Override
        public void snapshot(double time, List<Output> fields) {
            fields.forEach(field ->
                    gauges(time, Arrays.copyOfRange(field.values(), field.start(), field.start() + field.length())));
        }

        @Override
        public void offer(Consumer<Archive> state) {
            if (from == null && (states.isEmpty() || records.size() > 1.5 * states.lastKey())) {
                states.put(records.size(), bytes(state));
            }
        }

        @Override
        public boolean resume(Consumer<Archive> state) {
            if (from != null) {
                state.accept(archive(from).orElseThrow());
            }
            return from != null;
        }
    }

    private static byte[] bytes(Consumer<Archive> state) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            StateFile.write(out, state);
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
        return out.toByteArray();
    }

    private static Optional<Archive> archive(byte[] bytes) {
        try {
            return StateFile.read(new Blob() {
                @Override
                public long size() {
                    return bytes.length;
                }

                @Override
                public int read(ByteBuffer buffer, long position) {
                    int count = (int) Math.min(buffer.remaining(), bytes.length - position);
                    buffer.put(bytes, (int) position, count);
                    return count == 0 ? -1 : count;
                }

                @Override
                public void close() {}
            });
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }

    @ParameterizedTest
    @MethodSource("runs")
    void everySchemeGoesOnToTheSameBytes(String problem) {
        Plan plan = Planner.plan(ProblemReader.read(problem), Limits.ofThisMachine());
        Tape whole = new Tape();
        Summary undisturbed = plan.run(whole, () -> {});
        assertThat(undisturbed.reason()).as(undisturbed.message()).isEqualTo("end-time");
        assertThat(whole.states)
                .as("states in " + undisturbed.steps() + " steps")
                .isNotEmpty();
        Tape rest = new Tape();
        rest.from = whole.states.lastEntry().getValue();
        Summary resumed = plan.run(rest, () -> {});
        assertThat(resumed.resumedAt())
                .isStrictlyBetween(0.0, plan.problem().time().end());
        assertThat(Arrays.deepEquals(
                        rest.records.toArray(),
                        whole.records
                                .subList(whole.states.lastKey(), whole.records.size())
                                .toArray()))
                .isTrue();
        assertThat(List.of(resumed.steps(), resumed.iterations(), resumed.fields(), resumed.warnings(), resumed.why()))
                .isEqualTo(List.of(
                        undisturbed.steps(),
                        undisturbed.iterations(),
                        undisturbed.fields(),
                        undisturbed.warnings(),
                        undisturbed.why()));
    }

    @Test
    void aStateThatIsTornOrDoesNotFitIsNotTaken() {
        byte[] saved = bytes(archive -> archive.vector(new double[] {1, 2, 3}));
        for (int at = 0; at < saved.length; at++) {
            byte[] flipped = saved.clone();
            flipped[at] ^= 4;
            assertThat(archive(flipped)).isEmpty();
            assertThat(archive(Arrays.copyOf(saved, at))).isEmpty();
        }
        assertThatThrownBy(() -> archive(saved).orElseThrow().vector(new double[4]))
                .isInstanceOf(Archive.Mismatch.class);
    }
}
