package dev.residuum.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Problems;
import dev.residuum.core.formula.MathMl;
import dev.residuum.core.formula.RandomFormulas;
import dev.residuum.core.linear.Halt;
import dev.residuum.core.linear.Reason;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.Observer;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Damaged input gets one of the exceptions that become a 4xx reply, and never any other. */
class FuzzTest {
    private static final List<String> PIECES = List.of(
            "",
            "-",
            "0",
            "1e999",
            "1e-320",
            "99999999999",
            ",",
            ";",
            "\"",
            "\n",
            "\0",
            "%",
            "(",
            ")",
            "^",
            "u",
            "t",
            "NaN",
            "é",
            "²",
            "[",
            "{",
            "e",
            ".");
    private static final List<String> VALUES = List.of(
            "null",
            "true",
            "0",
            "-1",
            "3",
            "0.5",
            "1e300",
            "1e-300",
            "1e999",
            "\"\"",
            "\"x\"",
            "\"u\"",
            "\"t\"",
            "\"u_x\"",
            "\"1/0\"",
            "\"1/x\"",
            "\"sqrt(-x)\"",
            "[]",
            "[[]]",
            "[1]",
            "[null]",
            "[1,\"x\"]",
            "[[1,2],[3]]",
            "{}",
            "[{}]",
            "{\"dataset\":\"x\"}",
            "{\"x\":1}",
            "{\"type\":\"open\"}",
            "\"wave\"",
            "\"system\"",
            "\"linear-system\"",
            "\"shallow-water\"",
            "\"adi\"",
            "\"fft\"",
            "\"spherical\"");

    private static byte[] damage(byte[] bytes, Random random) {
        byte[] result = bytes;
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(result.length + 1);
            byte[] piece = random.nextInt(4) == 0
                    ? new byte[] {(byte) random.nextInt()}
                    : PIECES.get(random.nextInt(PIECES.size())).getBytes(StandardCharsets.UTF_8);
            int resume = Math.min(result.length, at + (random.nextInt(20) == 0 ? 999 : random.nextInt(4)));
            result = ByteBuffer.allocate(at + piece.length + result.length - resume)
                    .put(result, 0, at)
                    .put(piece)
                    .put(result, resume, result.length - resume)
                    .array();
        }
        return result;
    }

    private static void assertReadOrRefused(String input, Runnable reader) {
        assertThat(org.assertj.core.api.Assertions.catchThrowable(reader::run))
                .as(input)
                .satisfiesAnyOf(
                        thrown -> assertThat(thrown).isNull(),
                        thrown -> assertThat(thrown)
                                .isInstanceOfAny(FormatException.class, InvalidProblemException.class));
    }

    @Property(tries = 6000, seed = "7")
    void damagedFilesAreReadOrRefused(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> texts = List.of(
                "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n1 1 2.5\n3 2 -1\n",
                "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3\n",
                "a;b\n1,5;2\n3;\"4\"\n",
                ",0,1\n0,1.5,2\n");
        int kind = random.nextInt(5);
        byte[] bytes = damage(
                kind == 4
                        ? ReadersTest.npy("<f4", "True", "(2, 3)", ByteBuffer.allocate(24))
                        : texts.get(kind).getBytes(StandardCharsets.UTF_8),
                random);
        assertReadOrRefused(new String(bytes, StandardCharsets.ISO_8859_1), () -> new Dataset(bytes).array(null));
    }

    @Property(tries = 3000, seed = "8")
    void damagedFormulasAreReadOrRefused(@ForAll long seed) {
        Random random = new Random(seed);
        String formula = Text.decode(
                damage(RandomFormulas.of(random, 2, List.of("x", "u", "pi")).getBytes(StandardCharsets.UTF_8), random));
        assertReadOrRefused(
                formula,
                () -> Planner.plan(
                        ProblemReader.read(
                                Problems.json(Problems.box(1, 3), Problems.ZERO, Problems.diffusion("'source':@"))
                                        .replace("@", new Json.Words(formula).toText())),
                        Limits.ofThisMachine()));
    }

    @Property(tries = 6000, seed = "10")
    void damagedEquationsAndConditionsAreReadOrRefused(@ForAll long seed) {
        Random random = new Random(seed);
        List<String> words = List.of(
                "u_x", "u_tt", "u_xxyy", "dt(", "grad(", "lap(", "div(", "dn(", "normal", "∇", "∂", "Δ", "=", "]",
                "[u, 1]*", "random(", "v", "*u", "+");
        List<List<String>> problems = List.of(
                List.of("u_t = div([[2, 1], [1, 2]]*grad(u)) - dot([y, x], grad(u))", "-dn(u) = 3*(u - 1)"),
                List.of("∂u/∂t = ∇·((1 + u²)*∇u) + random(1)", "dot(normal, grad(u)) = 0"),
                List.of("u_tt + u_t = lap(u) + u_xy", "u = sin(t)"),
                List.of("dt(u^3 + u) + dx(u^2/2) = dy(u_y)", "u = x"));
        List<String> texts = new ArrayList<>(problems.get(random.nextInt(problems.size())));
        int which = random.nextInt(3) / 2;
        StringBuilder text = new StringBuilder(texts.get(which));
        texts.set(
                which,
                random.nextBoolean()
                        ? Text.decode(damage(text.toString().getBytes(StandardCharsets.UTF_8), random))
                        : text.insert(random.nextInt(text.length() + 1), words.get(random.nextInt(words.size())))
                                .toString());
        String problem = "{" + Problems.box(2, 5).replace('\'', '"') + ",\"time\":{\"end\":1},\"equation\":"
                + new Json.Words(texts.get(0)).toText() + ",\"boundary\":{\"default\":"
                + new Json.Words(texts.get(1)).toText() + "}}";
        assertReadOrRefused(
                problem,
                () -> MathMl.of(Planner.plan(ProblemReader.read(problem), Limits.ofThisMachine())
                        .problem()
                        .reading()
                        .equations()));
    }

    @Property(tries = 4000, seed = "9")
    void damagedProblemsAreRunOrRefused(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        File[] files = new File("src/main/resources/examples").listFiles();
        Arrays.sort(files);
        String small = JsonDocument.parse(Files.readString(files[random.nextInt(files.length)].toPath()), 32)
                .root()
                .member("problem")
                .toText()
                .replaceAll("\"points\":\\d+", "\"points\":7");
        Json problem = JsonDocument.parse(small, 32).root();
        List<List<String>> paths = new ArrayList<>(List.of(
                List.of("initial"),
                List.of("exact"),
                List.of("grid", "inside"),
                List.of("solver", "method"),
                List.of("time", "step"),
                List.of("grid", "coordinates")));
        collect(problem, List.of(), paths);
        String text = random.nextInt(5) == 0
                ? Text.decode(damage(small.getBytes(StandardCharsets.UTF_8), random))
                : problem.with(
                                paths.get(random.nextInt(paths.size())),
                                JsonDocument.parse(VALUES.get(random.nextInt(VALUES.size())), 32)
                                        .root())
                        .toText();
        AtomicInteger checkpoints = new AtomicInteger();
        assertReadOrRefused(
                text,
                () -> Planner.plan(ProblemReader.read(text), new Limits(50_000_000, 10_000, 100_000))
                        .run(new Observer() {}, () -> {
                            if (checkpoints.incrementAndGet() > 500) {
                                throw new Halt(Reason.TIME_LIMIT, "enough");
                            }
                        }));
    }

    private static void collect(Json json, List<String> path, List<List<String>> paths) {
        paths.add(path);
        BiConsumer<String, Json> descend = (key, member) ->
                collect(member, Stream.concat(path.stream(), Stream.of(key)).toList(), paths);
        if (json instanceof Json.Members object) {
            object.members().forEach(descend);
        }
        if (json instanceof Json.Items list) {
            IntStream.range(0, list.items().size())
                    .forEach(i ->
                            descend.accept(Integer.toString(i), list.items().get(i)));
        }
    }
}
