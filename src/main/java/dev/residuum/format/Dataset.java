package dev.residuum.format;

import dev.residuum.core.grid.Axis;
import dev.residuum.core.kernel.Vectors;
import dev.residuum.core.linear.SparseMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An uploaded file, recognized by its content. */
public record Dataset(byte[] bytes) {
    /** Finds the datasets that a problem names. */
    public interface Source {
        Source NONE = id -> Optional.empty();

        Optional<Dataset> find(String id);

        /** A field of a job's result; by default its first. A negative snapshot counts from the end. */
        default Optional<Result> result(String job, @Nullable String field, int snapshot) {
            return Optional.empty();
        }
    }

    /** A field of a job's result, x fastest; a linear system has no axes. */
    public record Result(List<Axis> axes, double[] values) {}

    /** Whether it starts as a dataset does that the service has stored. */
    public boolean isStored() {
        return DatasetFile.recognizes(bytes) || isNpy() || isMatrixMarket();
    }

    Contents contents() {
        return DatasetFile.recognizes(bytes)
                ? DatasetFile.read(bytes)
                : isStored()
                        ? new Contents("", List.of(Variable.bare("value", array(null))))
                        : CsvReader.read(Text.decode(bytes), null, null);
    }

    public boolean isNpy() {
        return NpyReader.recognizes(bytes);
    }

    public boolean isMatrixMarket() {
        return !isNpy()
                && !DatasetFile.recognizes(bytes)
                && MatrixMarket.recognizes(Text.decode(Arrays.copyOf(bytes, Math.min(bytes.length, 4096))));
    }

    /** The content as a dense array. The decimal mark of a CSV may be given, or null to detect it. */
    public NumberArray array(@Nullable Character decimalMark) {
        if (isNpy()) {
            return NpyReader.read(bytes);
        }
        if (!isMatrixMarket()) {
            Contents contents = DatasetFile.recognizes(bytes)
                    ? DatasetFile.read(bytes)
                    : CsvReader.read(Text.decode(bytes), decimalMark, null);
            Sheet sheet = contents.sheet();
            return sheet != null
                    ? sheet.array(sheet.usual())
                    : contents.variable(null).array();
        }
        SparseMatrix matrix = matrix();
        if ((double) matrix.size() * matrix.columns() > 1e6 + bytes.length) {
            throw new FormatException("The dataset is a sparse " + matrix.size() + " × " + matrix.columns()
                    + " matrix, not a table of values.");
        }
        double[] values = new double[matrix.size() * matrix.columns()];
        matrix.forEach((i, j, a) -> values[i * matrix.columns() + j] = a);
        return new NumberArray(new int[] {matrix.size(), matrix.columns()}, values);
    }

    /** The shape of a bare table of numbers as it stands, which the grid may yet show it to be; otherwise the one given. */
    public int[] shapeAsItStands(int[] otherwise) {
        Contents contents = DatasetFile.recognizes(bytes) ? DatasetFile.read(bytes) : null;
        Sheet sheet = contents != null && contents.guessed() ? contents.sheet() : null;
        NumberArray table = sheet == null ? null : sheet.array(sheet.usual());
        return table != null && Vectors.isFinite(table.values()) ? table.shape() : otherwise;
    }

    public SparseMatrix matrix() {
        return isMatrixMarket() ? MatrixMarket.read(Text.decode(bytes)) : sparse(array(null));
    }

    static SparseMatrix sparse(NumberArray dense) {
        if (dense.shape().length != 2 || dense.values().length == 0) {
            throw new FormatException(
                    "A matrix is a list of rows, but this has the shape " + NumberArray.describe(dense.shape()) + ".");
        }
        int columns = dense.shape()[1];
        return SparseMatrix.of(
                dense.shape()[0],
                columns,
                entries -> IntStream.range(0, dense.values().length)
                        .filter(at -> dense.values()[at] != 0)
                        .forEach(at -> entries.accept(at / columns, at % columns, dense.values()[at])));
    }
}
