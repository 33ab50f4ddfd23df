package dev.residuum.format.result;

import java.io.IOException;
import java.io.OutputStream;

/** The formats of a download. Each streams from the stored file. */
public enum ResultFormat {
    JSON("application/json", "json"),
    CSV("text/csv", "csv"),
    NPY("application/x-npy", "npy"),
    VTK("application/x-vtk", "vtk"),
    NETCDF("application/x-netcdf", "nc"),
    PNG("image/png", "png");

    private final String mediaType;
    private final String extension;

    ResultFormat(String mediaType, String extension) {
        this.mediaType = mediaType;
        this.extension = extension;
    }

    public String mediaType() {
        return mediaType;
    }

    public String extension() {
        return extension;
    }

    /** A format that holds one field takes the view's first. */
    public void write(View view, OutputStream out) throws IOException {
        switch (this) {
            case JSON -> JsonWriter.write(view, out);
            case CSV -> CsvWriter.write(view, out);
            case NPY -> NpyWriter.write(view, out);
            case VTK -> VtkWriter.write(view, out);
            case NETCDF -> NetcdfWriter.write(view, out);
            case PNG -> PngWriter.write(view, out);
        }
    }
}
