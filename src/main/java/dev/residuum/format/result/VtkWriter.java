package dev.residuum.format.result;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Writes a binary rectilinear grid in VTK's legacy format. */
final class VtkWriter {
    private VtkWriter() {}

    static void write(View view, OutputStream out) throws IOException {
        DataOutputStream data = new DataOutputStream(new BufferedOutputStream(out));
        int[][] indices = view.indices();
        data.writeBytes("# vtk DataFile Version 3.0\nResiduum result at t = "
                + view.file().time() + "\nBINARY\nDATASET RECTILINEAR_GRID\nDIMENSIONS " + indices[0].length + " "
                + indices[1].length + " " + indices[2].length);
        for (int axis = 0; axis < 3; axis++) {
            data.writeBytes("\n" + "XYZ".charAt(axis) + "_COORDINATES " + indices[axis].length + " double\n");
            view.writePlaces(axis, data);
        }
        data.writeBytes("\nPOINT_DATA " + view.count());
        for (int f = 0; f < view.fields().size(); f++) {
            // Readers take only the first SCALARS unless told otherwise, but all arrays of a FIELD.
            String name = view.fields().get(f);
            String heading = f == 0
                    ? "\nSCALARS " + name + " double 1\nLOOKUP_TABLE default\n"
                    : (f == 1 ? "\nFIELD others " + (view.fields().size() - 1) : "") + "\n" + name + " 1 "
                            + view.count() + " double\n";
            data.write(heading.getBytes(StandardCharsets.UTF_8));
            view.writeValues(view.file(), name, ByteOrder.BIG_ENDIAN, data);
        }
        data.write('\n');
        data.flush();
    }
}
