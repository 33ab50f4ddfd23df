package dev.residuum.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Problems;
import dev.residuum.Solved;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Planner;
import dev.residuum.format.Dataset;
import dev.residuum.format.JsonDocument;
import dev.residuum.format.ProblemReader;
import dev.residuum.format.ReadLimits;
import dev.residuum.format.result.GaugeFile;
import dev.residuum.format.result.GridFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bytes as released versions store them. Add cases for a new format, and never change these. */
class StoredFormatsTest {
    @TempDir
    Path folder;

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits.replaceAll("\\s", ""));
    }

    @Test
    void aSnapshotOfFormat1Opens() throws IOException {
        String npy = HexFormat.of()
                .formatHex(("\u0093NUMPY\1\0\66\0{'descr':'<f8','fortran_order':False,'shape':(3,)}   \n")
                        .getBytes(StandardCharsets.ISO_8859_1));
        Path path = Files.write(folder.resolve("grid"), hex("""
                5253444d 00000001 00000037 3fe0000000000000 00000003
                00000001 00 00000003 00000002 0000000000000000 4010000000000000
                00000002 0001 75 0001 76 00000040
                %1$s 000000000000f03f 0000000000000040 0000000000000840
                %1$s 0000000000001040 0000000000001440 0000000000001840
                """.formatted(npy)));
        try (GridFile file = new GridFile(path)) {
            assertThat(file.time()).isEqualTo(0.5);
            assertThat(file.axes().get(0).node(1)).isEqualTo(2);
            assertThat(file.fields()).containsExactly("u", "v");
            assertThat(file.interpolate("u", new double[] {1})).isEqualTo(1.5);
            assertThat(file.field("v").applyAsDouble(2)).isEqualTo(6);
            assertThat(file.npy("v").end()).isEqualTo(Files.size(path));
        }
    }

    @Test
    void gaugesOfFormat1OpenWithoutTheRowThatIsHalfWritten() throws IOException {
        Path path = Files.write(
                folder.resolve("gauges"),
                hex("00000001 00000001 0001 61 00000001 0001 75 3fe0000000000000 4008000000000000 3ff00000"));
        ByteArrayOutputStream csv = new ByteArrayOutputStream();
        new GaugeFile(path).writeCsv(csv);
        assertThat(csv.toString(StandardCharsets.UTF_8)).isEqualTo("time,a\n0.5,3.0\n");
    }

    @Test
    void aHistoryOfFormat1Opens() {
        assertThat(History.read(
                        hex(
                                "01 0000000000000007 01 0000000000000002 3fd0000000000000 4000000000000000 0000000000000001"),
                        0))
                .containsExactly(new History.Entry(7, History.Kind.NONLINEAR, 2, 0.25, 2, 1));
    }

    @Test
    void aDatasetOfFormat1Opens() {
        Dataset profile = new Dataset(hex("""
                52534453 00000001 00000003 637376 00 00000001
                00000001 6b 00000001 00000002 4024000000000000 4039000000000000
                00000001 00000001 78 00000000 00000001 00000002 0000000000000000 4000000000000000
                00 00
                """));
        String problem = Problems.json(
                Problems.box(1, 3),
                Problems.CLOSED,
                Problems.diffusion("'diffusivity':0,'reaction':1,'source':{'dataset':'a'}"));
        assertThat(new Solved(Planner.plan(
                                ProblemReader.read(
                                        JsonDocument.parse(problem, 32),
                                        ReadLimits.DEFAULT,
                                        id -> Optional.of(profile)),
                                Limits.ofThisMachine()))
                        .u())
                .containsExactly(new double[] {10, 13.75, 17.5}, within(1e-12));
    }
}
