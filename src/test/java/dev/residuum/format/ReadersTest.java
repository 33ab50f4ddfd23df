package dev.residuum.format;

import static dev.residuum.Problems.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadersTest {
    private static final String BANNER = "%%MatrixMarket matrix ";

    private static NumberArray table(String text) {
        return new Dataset(text.getBytes(StandardCharsets.UTF_8)).array(null);
    }

    static byte[] npy(String type, String order, String shape, ByteBuffer data) {
        byte[] header = ("{'descr': '" + type + "', 'fortran_order': " + order + ", 'shape': " + shape + ", }\n")
                .getBytes(StandardCharsets.US_ASCII);
        return ByteBuffer.allocate(10 + header.length + data.capacity())
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(NpyReader.MAGIC)
                .put((byte) 1)
                .put((byte) 0)
                .putShort((short) header.length)
                .put(header)
                .put(data.rewind())
                .array();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5,-2,3\n4,5,1234.5\n",
                "1,5;-2;3\r\n4;5;1234,5",
                "1.5\t-2\t3\r4\t5\t1234.5",
                " 1.5  -2 3\n\n4 5 1234.5",
                "Run 7, März\n\na,b,c\n1.5,−2,3,\n,,\n4,5,\"1,234.5\",\n",
                "sep=;\n1,5;-2;3\n4;5;1.234,5",
                "\"1,5\",\"-2\",3\n4,5,\"1234,5\"",
                ",0,1,2\n0,1.5,-2,3\n1,4,5,1234.5",
                "# note\n1.5D0|-2|3\n4|5|1.2345e3",
                "1,5 -2 3\n4 5 1234,5"
            })
    void aTableReadsTheSameHoweverItIsSaved(String text) {
        for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16, StandardCharsets.UTF_16LE)) {
            NumberArray table = new Dataset(text.getBytes(charset)).array(null);
            assertThat(table.shape()).containsExactly(2, 3);
            assertThat(table.values()).containsExactly(1.5, -2, 3, 4, 5, 1234.5);
        }
    }

    @Test
    void aDoubtfulTableIsRefusedWithItsLine() {
        assertThatThrownBy(() -> table("1,234;2\n3;4")).hasMessageContainingAll("Line 1", "1,234", "?decimal=");
        assertThat(new Dataset("1,234;2".getBytes(StandardCharsets.UTF_8))
                        .array(',')
                        .values())
                .containsExactly(1.234, 2);
        assertThatThrownBy(() -> table("1,2,3\n4,5")).hasMessageContainingAll("Line 2 has 2", "has 3");
        assertThatThrownBy(() -> table("1,2,3\n4,five,6")).hasMessageContaining("Line 2, column 2");
        assertThatThrownBy(() -> table("one,2,3\n4,5,6")).hasMessageContaining("Line 1, column 1");
        assertThatThrownBy(() -> table("#DIV/0!,2,3\n4,5,6")).hasMessageContainingAll("Line 1, column 1", "#DIV/0!");
        assertThat(table("# a note\n1\n#N/A\n3").values())
                .containsExactly(new double[] {1, Double.NaN, 3}, within(0.0));
        assertThatThrownBy(() -> table("1.5,2,(3)\n4,5,6")).hasMessageContaining("Line 1, column 3");
        assertThat(table(",2,3\n4,5,6").values()[0]).isNaN();
    }

    @Test
    void aNameInAnUnknownCodePageIsRefusedAndAWesternOneIsRead() {
        assertThat(Text.decodeFaithfully("Café 2×x²".getBytes(Charset.forName("windows-1252"))))
                .isEqualTo("Café 2×x²");
        assertThat(Text.decodeFaithfully("\uFEFFПластина".getBytes(StandardCharsets.UTF_8)))
                .isEqualTo("Пластина");
        assertThatThrownBy(() -> Text.decodeFaithfully("{\nПластина".getBytes(Charset.forName("windows-1251"))))
                .hasMessageContainingAll("Line 2", "UTF-8");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "coordinate real general\n2 2 4\n1 1 1.5\n1 2 2\n2 1 2\n2 2 3",
                "coordinate real symmetric\n% c\n\n2 2 3\r\n1 1 1,5\r\n2 1 2\r\n2 2 3",
                "array real general\n2 2\n1.5\n2\n2\n3",
                "array real symmetric\n2 2\n.15D1\n2\n3",
                "coordinate,real,symmetric\n2,2,4\n1,1,1\n1,1,0.5\n1,2,2\n2,2,3",
                "COORDINATE REAL SYMMETRIC;;\n2;2;3\n;;\n1;1;1,5\n2;1;2\n2;2;3"
            })
    void matrixMarketReadsTheSameHoweverItIsSaved(String rest) {
        assertThat(table("My matrix\n" + BANNER + rest).values()).containsExactly(1.5, 2, 2, 3);
    }

    @Test
    void patternAndSkewMatricesAreFilledIn() {
        assertThat(table(BANNER + "coordinate pattern symmetric\n2 2 1\n2 1").values())
                .containsExactly(0, 1, 1, 0);
        assertThat(table(BANNER + "array integer skew-symmetric\n3 3\n1\n2\n3").values())
                .containsExactly(0, -1, -2, 1, 0, -3, 2, 3, 0);
    }

    @Test
    void aWrongMatrixIsRefusedWithItsLineAndBothCounts() {
        assertThatThrownBy(() -> table(BANNER + "coordinate real general\n3 3 57\n1 1 1"))
                .hasMessageContainingAll("Line 3", "after 1 entries", "promises 57");
        assertThatThrownBy(() -> table(BANNER + "coordinate complex general\n1 1 1\n1 1 1 0"))
                .hasMessageContaining("complex");
        assertThatThrownBy(() -> table(BANNER + "coordinate real general\n3 3 1\n0 1 1"))
                .hasMessageContainingAll("Line 3", "from 1 to 3");
        assertThatThrownBy(() -> table(BANNER + "coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1"))
                .hasMessageContaining("both given");
    }

    @Test
    void npyReadsInEitherOrderAndTheUsualTypes() {
        assertThat(new Dataset(npy(
                                ">i2",
                                "True",
                                "(2, 3)",
                                ByteBuffer.allocate(12)
                                        .putShort((short) 1)
                                        .putShort((short) 4)
                                        .putShort((short) 2)
                                        .putShort((short) 5)
                                        .putShort((short) -3)
                                        .putShort((short) 6)))
                        .array(null)
                        .values())
                .containsExactly(1, 2, -3, 4, 5, 6);
        assertThat(new Dataset(npy(
                                "|u1", "False", "(1,)", ByteBuffer.allocate(1).put((byte) 200)))
                        .array(null)
                        .values())
                .containsExactly(200);
        assertThat(new Dataset(npy(
                                ">f4", "False", "(1,)", ByteBuffer.allocate(4).putFloat(0.25f)))
                        .array(null)
                        .values())
                .containsExactly(0.25);
        assertThat(new Dataset(npy(
                                ">f2", "False", "(1,)", ByteBuffer.allocate(2).putShort((short) 0xbe00)))
                        .array(null)
                        .values())
                .containsExactly(-1.5);
        assertThatThrownBy(() -> new Dataset(npy("<f8", "False", "(3,)", ByteBuffer.allocate(16))).array(null))
                .hasMessageContaining("needs 3 values, and the file has 2");
        assertThatThrownBy(() -> new Dataset(npy("<c16", "False", "(1,)", ByteBuffer.allocate(16))).array(null))
                .hasMessageContaining("complex");
    }

    @Test
    void aProblemAsPeopleTypeItGivesTheCleanAnswer() {
        assertThat(solve(
                                "'grid':{'x':{'from':'0','to':'π−π+1','points':9.0,},}, // the line\n 'equation':{'type':'Poisson','source':'2×x²'}",
                                ZERO)
                        .u())
                .containsExactly(
                        solve(box(1, 9), diffusion("'source':'2*x^2'"), ZERO).u());
    }

    @Test
    void everyFaultIsListedAtOnce() {
        assertThat(refusal(
                        grid(axis(1, 0, 2)),
                        "'name':'a','name':'b','solvr':{}",
                        equation("poisson", "'source':'sinn(x)'"),
                        sides("'xmn':{},'default':{'type':'dirichelt'}"),
                        solver("'omega':2")))
                .contains(
                        "/name: The key 'name' is repeated",
                        "/solvr: Unknown key 'solvr'. Did you mean 'solver'?",
                        "/grid/x/to:",
                        "/grid/x/points:",
                        "/equation/source:",
                        "/boundary/xmn:",
                        "Did you mean 'dirichlet'?",
                        "/solver/omega:");
    }

    @Test
    void parametersResolveInAnyOrderButNotInACycle() {
        assertThat(solve(
                                "'parameters':{'a':'e*x','e':'b+1','b':1}",
                                box(1, 3),
                                diffusion(""),
                                sides("'default':" + held("a")))
                        .u())
                .containsExactly(0, 1, 2);
        assertThat(refusal("'parameters':{'a':'b','b':'a+1'}", box(1, 3), diffusion(""), ZERO))
                .contains("cycle: a → b → a");
        String doubling = IntStream.range(1, 80)
                .mapToObj(i -> "'p" + i + "':'p" + (i - 1) + "*p" + (i - 1) + "'")
                .collect(Collectors.joining(",", "'parameters':{'p0':'x',", "}"));
        assertThat(refusal(doubling, box(1, 3), diffusion(""), ZERO)).contains("More than 50000 operations");
    }

    @Test
    void anArrayOfTheWrongShapeGivesBothShapes() {
        assertThat(refusal(
                        grid(axis(0, 1, 3), axis(0, 1, 4)),
                        diffusion("'source':[[1,2,3,4],[1,2,3,4],[1,2,3,4]]"),
                        ZERO))
                .contains("shape 3 × 4", "4 × 3 is needed", "[y][x]");
    }

    @Test
    void aTooLargeProblemIsRefusedBeforeAnythingIsAllocated() {
        assertThat(refusal(box(3, 100_000), diffusion(""), ZERO)).startsWith("/grid: The grid has 1e+15 unknowns");
        assertThat(refusal(box(2, 30_000), diffusion(""), ZERO)).startsWith("/grid: The problem needs about");
    }
}
