package dev.residuum.format;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.regex.Pattern;

/** The formats that are not read, by their first bytes, each with a way to convert it. */
public final class ForeignFormats {
    private record Format(String start, String name, String remedy) {}

    private static final String UNPACK = "Unpack it and send the file itself, or pack it with gzip.";
    private static final List<Format> ALL = List.of(
            new Format(
                    "MATLAB [57]",
                    "a MATLAB .mat file",
                    "Save the array with writematrix(A, 'a.csv'), or convert it with scipy.io.loadmat and numpy.savez."),
            new Format(
                    "BZh[1-9]1AY",
                    "compressed with bzip2 (.bz2)",
                    "Unpack it with bunzip2 and send the file itself, or pack it with gzip."),
            new Format("\\xfd7zXZ", "compressed with xz", UNPACK),
            new Format("\\x28\\xb5\\x2f\\xfd", "compressed with Zstandard", UNPACK),
            new Format("7z\\xbc\\xaf", "a 7-Zip archive", UNPACK),
            new Format("Rar!", "a RAR archive", UNPACK),
            new Format(".{257}ustar", "a tar archive", UNPACK),
            new Format(
                    "\\xd0\\xcf\\x11\\xe0",
                    "an old Excel workbook (.xls), or one with a password",
                    "Save it as .xlsx without a password, or as CSV."),
            new Format(
                    "PK.{28}mimetypeapplication/vnd.oasis", "an OpenDocument file (.ods)", "Save it as .xlsx or CSV."),
            new Format("II\\+\\x00|MM\\x00\\+", "a BigTIFF", "Convert it with gdal_translate -co BIGTIFF=NO."),
            new Format(
                    "\\xff\\xd8\\xff|GIF8[79]a|BM.{4}\\x00{4}|RIFF.{4}WEBP",
                    "a JPEG, GIF, BMP or WebP picture", "Save it as PNG."),
            new Format("GRIB", "GRIB", "Convert it with cdo -f nc copy, or gdal_translate -of netCDF."),
            new Format("\\x0e\\x03\\x13\\x01", "HDF4", "Convert it with h4toh5, or gdal_translate -of netCDF."),
            new Format("DSAA|DSBB|DSRB", "a Surfer grid", "Convert it with gdal_translate -of GTiff."),
            new Format("\\x00\\x00\\x27\\x0a", "a shapefile", "Turn it into a grid with gdal_rasterize."),
            new Format("PAR1|ARROW1", "Parquet or Arrow", "Save it with pandas' to_csv."),
            new Format("\\x80[\\x02-\\x05]", "a Python pickle", "Save the array with numpy.save."),
            new Format("RD[XA][23]\\n|X\\n\\x00\\x00\\x00[\\x02\\x03]", "an R data file", "Save it with write.csv."),
            new Format(
                    "# vtk DataFile|(<\\?xml[^>]*>\\s*)?<VTKFile",
                    "VTK",
                    "Download the result as netcdf, csv or json instead, or name its job as {\"job\": ID}."),
            new Format("%PDF", "a PDF", "Copy the table into a CSV file."));
    private static final Pattern YAML = Pattern.compile(
            "(?m)\\A\\s*+(#.*+\\s*+){0,100}+(---|(name|grid|equation|parameters|boundary|initial|time|solver|problem):\\s)");

    private ForeignFormats() {}

    /** Throws a {@link FormatException} that names the format, if it is one of these. */
    public static void refuse(byte[] bytes) {
        String start = new String(bytes, 0, Math.min(bytes.length, 400), StandardCharsets.ISO_8859_1);
        for (Format format : ALL) {
            if (Pattern.compile(format.start, Pattern.DOTALL).matcher(start).lookingAt()) {
                throw new FormatException("The file is " + format.name + ", which is not read. " + format.remedy);
            }
        }
    }

    static void refuseYaml(String text) {
        if (YAML.matcher(text).lookingAt()) {
            throw new FormatException(
                    "The body looks like YAML, and a problem is JSON. Convert it with yq -o=json, or in Python with json.dumps(yaml.safe_load(text)).");
        }
    }
}
