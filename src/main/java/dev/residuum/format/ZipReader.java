package dev.residuum.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;

/** Opens a zip archive: NumPy's .npz, a workbook, or one file that was zipped. */
final class ZipReader {
    private static final int MOST_ENTRIES = 2000;

    private ZipReader() {}

    /** The content of each entry by its name, within the allowance whatever sizes the archive claims. */
    static Map<String, byte[]> entries(byte[] bytes, Allowance allowance) throws IOException {
        Map<String, byte[]> entries = new LinkedHashMap<>();
        try (ZipFile zip = ZipFile.builder()
                .setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes))
                .get()) {
            List<ZipArchiveEntry> listed = Collections.list(zip.getEntries());
            if (listed.size() > MOST_ENTRIES) {
                throw new FormatException(
                        "The archive has more than " + MOST_ENTRIES + " files. Send only those that you need.");
            }
            for (ZipArchiveEntry entry : listed) {
                if (entry.getMethod() != ZipEntry.STORED && entry.getMethod() != ZipEntry.DEFLATED) {
                    throw new FormatException(
                            "The archive is compressed by another method than Deflate. Unpack it, and send the file itself.");
                }
                try (InputStream in = zip.getInputStream(entry)) {
                    byte[] content = allowance.read(in);
                    CRC32 checksum = new CRC32();
                    checksum.update(content);
                    if (checksum.getValue() != entry.getCrc()) {
                        throw new IOException("wrong checksum");
                    }
                    if (!entry.isDirectory() && !entry.getName().startsWith("__MACOSX/")) {
                        entries.put(entry.getName(), content);
                    }
                }
            }
        }
        return entries;
    }

    /** Arrays of text and of objects are passed over. */
    static Contents npz(Map<String, byte[]> entries, Allowance allowance) {
        if (entries.containsKey("format.npy") && entries.containsKey("data.npy") && entries.containsKey("shape.npy")) {
            throw new FormatException(
                    "This is a sparse matrix of SciPy's. Write it as Matrix Market, with scipy.io.mmwrite.");
        }
        List<NamedArray> arrays = new ArrayList<>();
        entries.forEach((name, content) -> {
            if (!new String(content, 0, Math.min(content.length, 40), StandardCharsets.ISO_8859_1)
                    .matches("(?s).*'descr': '.[OSUM].*")) {
                NumberArray array = NpyReader.read(content);
                allowance.take(array.values().length, 0);
                arrays.add(new NamedArray(name.replaceFirst("\\.npy$", ""), array));
            }
        });
        return new Contents("npz", NamedArray.variables(arrays));
    }
}
