package dev.residuum.web;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * A data folder as a release left it when it was killed, with one job running and one queued, and that release's replies
 * about everything else in it. Add an archive for a new release, and never change one.
 */
record ReleasedFolder(Path data, JsonNode replies) {
    static final String[] SETTINGS = {"api-keys.lab=lab-key", "retention=36500d"};

    static ReleasedFolder unpack(String commit, Path into) throws IOException {
        try (ZipInputStream zip =
                new ZipInputStream(ReleasedFolder.class.getResourceAsStream("/released/" + commit + ".zip"))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (entry.isDirectory()) {
                    Files.createDirectories(into.resolve(entry.getName()));
                } else {
                    Files.copy(zip, into.resolve(entry.getName()));
                }
            }
        }
        return new ReleasedFolder(into.resolve("data"), JsonMapper.shared().readTree(into.resolve("replies.json")));
    }
}
