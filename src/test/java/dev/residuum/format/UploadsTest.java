package dev.residuum.format;

import static dev.residuum.Problems.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.residuum.Solved;
import dev.residuum.core.plan.Limits;
import dev.residuum.core.plan.Planner;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every file holds 10 + 2x + 30y for x from 0 to 4 and y from 0 to 3. The binary ones are written by resources/data/write.py. */
class UploadsTest {
    private static final String ROWS = "10,12,14,16,18\n40,42,44,46,48\n70,72,74,76,78\n100,102,104,106,108\n";

    static Uploads.Read upload(byte[] bytes) throws IOException {
        return Uploads.read(bytes, new Uploads.Hints(null, null, 1 << 20, true));
    }

    static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }

    static byte[] file(String name) throws IOException {
        try (InputStream in = UploadsTest.class.getResourceAsStream("/data/" + name)) {
            return in.readAllBytes();
        }
    }

    static Solved solveWith(byte[] file, String... members) throws IOException {
        Dataset stored = new Dataset(upload(file).stored());
        return new Solved(Planner.plan(
                ProblemReader.read(
                        JsonDocument.parse(json(members), 32), ReadLimits.DEFAULT, id -> Optional.of(stored)),
                Limits.ofThisMachine()));
    }

    private static Solved sampled(byte[] file, int nx, int ny, String more) throws IOException {
        return solveWith(
                file,
                grid(axis(0, 4, nx), axis(0, 3, ny)),
                diffusion("'diffusivity':0,'reaction':1,'source':{'dataset':'a'" + more + "}"),
                CLOSED,
                "'exact':'10+2*x+30*y'");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "packed.nc",
                "records.nc",
                "cdf5.nc",
                "deflated.nc",
                "plain.h5",
                "swapped.npz",
                "mesh.npz",
                "lzw.tif",
                "tiled.tif",
                "long.xlsx",
                "margins.xlsx"
            })
    void aFileWithCoordinatesIsInterpolated(String name) throws IOException {
        assertThat(sampled(file(name), 9, 5, "").error()).isLessThan(1e-9);
        assertThat(upload(file(name)).variables().values()).singleElement().satisfies(variable -> {
            assertThat(variable.extent())
                    .containsOnly(Map.entry("x", new Uploads.Span(0, 4)), Map.entry("y", new Uploads.Span(0, 3)));
            assertThat(variable.range()[1]).isEqualTo(108);
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ncols 2\nnrows 2\nxllcorner -2\nyllcorner -1.5\ndx 4\ndy 3\nNODATA_value -9999\n100 108\n10 18\n",
                "k,y,x\n108,3,4\n10,0,0\n100,3,0\n18,0,4\n",
                "depth,lat,lon,ship\nm,deg,deg,\n108,3,4,A\n10,0,0,B\n100,3,0,A\n18,0,4,\n",
                "0 0 10\n4 0 18\n0 3 100\n4 3 108\n",
                "y\\x;4;0\n3;108;100\n0;18;10\n",
                "x\\y,0,3\n0,10,100\n4,18,108\n",
                "{\"axes\":{\"x\":[0,4],\"y\":[0,3]},\"fields\":{\"u\":[[10,18],[100,108]]}}"
            })
    void textWithCoordinatesIsInterpolated(String text) throws IOException {
        assertThat(sampled(bytes(text), 9, 5, "").error()).isLessThan(1e-9);
    }

    @Test
    void labelsAreDroppedIfTheGridFitsOnlyWithoutThem() throws IOException {
        String indexed = "0,10,12,14,16,18\n1,40,42,44,46,48\n2,70,72,74,76,78\n3,100,102,104,106,108\n";
        for (String text : List.of(
                "0,1,2,3,4\n" + ROWS,
                indexed,
                ",0,1,2,3,4\n" + indexed,
                "\"\",V1,V2,V3,V4,V5\n" + indexed,
                ",,,,,\n" + ROWS.replace("\n", ",\n"))) {
            assertThat(sampled(bytes(text), 5, 4, "").error()).as(text).isLessThan(1e-9);
        }
        assertThat(sampled(bytes("0,1,2,3,4\n" + ROWS), 5, 5, "").u()[4]).isCloseTo(4, within(1e-9));
        String placed = ",'x':{'from':0,'to':4},'y':{'from':0,'to':3}";
        assertThat(sampled(bytes(ROWS), 7, 9, placed).error()).isLessThan(1e-9);
        assertThatThrownBy(() -> sampled(bytes(indexed), 7, 9, placed)).hasMessageContaining("?labels=");
    }

    @Test
    void aPictureIsItsGreyLevelWithItsTopRowAtTheGreatestY() throws IOException {
        BufferedImage image = new BufferedImage(1, 2, BufferedImage.TYPE_BYTE_GRAY);
        image.getRaster().setSample(0, 0, 0, 51);
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(image, "png", png);
        assertThat(new Dataset(upload(png.toByteArray()).stored()).array(null).values())
                .containsExactly(0, 0.2);
    }

    @Test
    void missingValuesAreLandOrOutsideAndElseRefusedWithTheirPlace() throws IOException {
        byte[] coast = bytes("5,5,5,,\n5,5,5,-nan,\n5,5,NA,,\n,,,,\n");
        String grid = grid(axis(0, 4, 5), axis(0, 3, 4));
        Solved lake = solveWith(
                coast,
                grid,
                equation("shallow-water", "'depth':{'dataset':'a'}"),
                sides("'default':{'type':'wall'}"),
                "'initial':0.5",
                time("'end':1"));
        assertThat(Arrays.stream(lake.u()).filter(Double::isFinite).toArray())
                .hasSize(8)
                .containsOnly(0.5);
        assertThat(solveWith(
                                coast,
                                grid(axis(0, 4, 5), axis(0, 3, 4), "'inside':{'dataset':'a'}"),
                                diffusion("'diffusivity':{'dataset':'a'}"),
                                exactly("1"))
                        .error())
                .isLessThan(1e-7);
        for (String key : List.of("source", "diffusivity")) {
            assertThatThrownBy(() -> solveWith(
                            bytes("1,1,1,1,1\n1,1,,1,1\n1,1,1,1,1\n1,1,1,1,1\n"),
                            grid,
                            diffusion("'" + key + "':{'dataset':'a'}"),
                            ZERO))
                    .hasMessageContainingAll("/equation/" + key, "x = 2, y = 1");
        }
    }

    @Test
    void refusalsSayWhatToDo() {
        assertThatThrownBy(() -> sampled(bytes(ROWS), 4, 5, "")).hasMessageContaining("transposed");
        assertThatThrownBy(() -> upload(bytes(ROWS.replace("\n", "")))).hasMessageContaining("--data-binary");
        assertThatThrownBy(() -> Uploads.read(bytes("x,k\n0,10\n1,25\n"), new Uploads.Hints(',', null, 100, false)))
                .hasMessageContaining("without ?decimal=comma");
        assertThatThrownBy(() -> solveWith(
                        file("packed.nc"),
                        grid(axis(0, 9, 5), axis(0, 3, 4)),
                        diffusion("'source':{'dataset':'a'}"),
                        ZERO))
                .hasMessageContainingAll("x from 0 to 9", "x from 0 to 4");
        assertThatThrownBy(() -> JsonDocument.parse("# a plate\ngrid:\n  x: {from: 0}", 9))
                .hasMessageContaining("YAML");
    }

    @ParameterizedTest
    @CsvSource({"MATLAB 5.0 MAT-file,loadmat", "BZh91AY&SY,bunzip2", "# vtk DataFile Version 3,netcdf"})
    void aForeignFormatIsNamedWithAWayToConvertIt(String start, String remedy) {
        assertThatThrownBy(() -> upload(bytes(start))).hasMessageContaining(remedy);
    }

    @Test
    void numbersAsFortranAndPythonWriteThem() throws IOException {
        assertThat(new Dataset(bytes("1.025000-100 -2.5+101\n")).array(null).values())
                .containsExactly(1.025e-100, -2.5e101);
        assertThat(upload(bytes("%%MatrixMarket matrix coordinate unsigned-integer general\n1 1 1\n1 1 7\n"))
                        .variables()
                        .get("value")
                        .range())
                .containsExactly(7, 7);
        assertThat(JsonDocument.parse("{\"a\": [1, NaN]}", 9).text()).isEqualTo("{\"a\":[1,null]}");
        assertThat(refusal(box(1, 3), diffusion("'source':NaN"), ZERO)).contains("/equation/source: NaN");
    }

    @Test
    void whatUnpacksPastTheLimitIsRefused() throws IOException {
        ByteArrayOutputStream archive = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(archive)) {
            zip.putNextEntry(new ZipEntry("a.npy"));
            zip.write(new byte[2 << 20]);
        }
        ByteArrayOutputStream png = new ByteArrayOutputStream();
        ImageIO.write(new BufferedImage(2000, 2000, BufferedImage.TYPE_BYTE_BINARY), "png", png);
        for (byte[] bomb : List.of(archive.toByteArray(), png.toByteArray(), file("huge.h5"))) {
            assertThatThrownBy(() -> upload(bomb)).isInstanceOf(TooLargeException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "records.nc",
                "cdf5.nc",
                "deflated.nc",
                "plain.h5",
                "swapped.npz",
                "lzw.tif",
                "tiled.tif",
                "long.xlsx"
            })
    void aDamagedFileIsReadOrRefused(String name) throws IOException {
        Random random = new Random(20);
        int refused = 0;
        for (int trial = 0; trial < 200; trial++) {
            byte[] whole = file(name);
            byte[] damaged = Arrays.copyOf(whole, trial % 4 == 0 ? 8 + random.nextInt(whole.length - 8) : whole.length);
            random.ints(3, 4, damaged.length).forEach(at -> damaged[at] = (byte) random.nextInt());
            try {
                upload(damaged);
            } catch (FormatException | TooLargeException refusal) {
                refused++;
            }
        }
        assertThat(refused).isPositive();
    }

    @Test
    void dataHaveSlopes() throws IOException {
        Solved solved = solveWith(
                file("packed.nc"),
                "'parameters':{'k':{'dataset':'a'}}",
                grid(axis(0, 4, 9), axis(0, 3, 5)),
                diffusion("'diffusivity':0,'reaction':1,'source':'dx(k)'"),
                CLOSED,
                "'outputs':{'s':'dy(k*u)'}");
        assertThat(Arrays.stream(solved.u()))
                .allSatisfy(value -> assertThat(value).isCloseTo(2, within(1e-7)));
        assertThat(Arrays.stream(solved.values("s")))
                .allSatisfy(value -> assertThat(value).isCloseTo(60, within(1e-5)));
    }
}
