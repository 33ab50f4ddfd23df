package dev.residuum.job;

import dev.residuum.format.result.Blob;
import dev.residuum.format.result.GaugeFile;
import dev.residuum.format.result.GridFile;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.springframework.stereotype.Component;

/** The files of results: a folder for each attempt of a job, so that no attempt can overwrite another's. In a bucket the paths are only names. */
@Component
public class Results implements Blob.Opener {
    private static final int MOST_KNOWN_TIMES = 20_000;

    /** What is done with the record of a job's gauges. */
    public interface GaugeUse {
        void with(GaugeFile gauges) throws IOException;
    }

    final Storage storage;
    private final Path root;
    private final OwnFiles own;
    /** The time of a snapshot never changes, and in a bucket it costs a request. */
    private final Map<Path, Double> knownTimes = new ConcurrentHashMap<>();

    Results(Storage storage, Settings settings) {
        this.storage = storage;
        root = OwnFiles.resultRoot(settings);
        own = new OwnFiles(storage, settings);
    }

    private Path folder(JobRecord job, int attempt) {
        return root.resolve(job.id() + "." + attempt);
    }

    Path snapshot(JobRecord job, int attempt, int index) {
        return folder(job, attempt).resolve(String.format(Locale.ROOT, "%09d.grid", index));
    }

    Path gauges(JobRecord job, int attempt) {
        return folder(job, attempt).resolve("gauges");
    }

    Path state(JobRecord job, int attempt) {
        return folder(job, attempt).resolve("state");
    }

    public Path gauges(JobRecord job) {
        return gauges(job, job.attempt());
    }

    /** The snapshots that are whole so far, in order. */
    public List<Path> snapshots(JobRecord job) {
        return storage.list(folder(job, job.attempt())).stream()
                .filter(file -> file.toString().endsWith(".grid"))
                .toList();
    }

    @Override
    public Blob open(Path file) throws IOException {
        return storage.open(file);
    }

    /** Whether the paths are files of this machine. */
    public boolean areFiles() {
        return storage.isLocal();
    }

    public double time(Path snapshot) throws IOException {
        Double known = knownTimes.get(snapshot);
        if (known != null) {
            return known;
        }
        try (GridFile file = new GridFile(open(snapshot))) {
            if (knownTimes.size() >= MOST_KNOWN_TIMES) {
                knownTimes.clear();
            }
            if (!areFiles()) {
                knownTimes.put(snapshot, file.time());
            }
            return file.time();
        }
    }

    /** False if the job has recorded none. They are read a column at a time, so from a bucket they are fetched once. */
    public boolean withGauges(JobRecord job, GaugeUse use) throws IOException {
        if (!storage.list(folder(job, job.attempt())).contains(gauges(job))) {
            return false;
        }
        if (areFiles()) {
            use.with(new GaugeFile(gauges(job)));
            return true;
        }
        Path copy = Files.createTempFile("residuum-gauges", null);
        try (Blob stored = open(gauges(job));
                OutputStream out = Files.newOutputStream(copy)) {
            stored.stream().transferTo(out);
            use.with(new GaugeFile(copy));
            return true;
        } finally {
            Files.delete(copy);
        }
    }

    void remove(JobRecord job, int fromAttempt, int toAttempt) {
        IntStream.rangeClosed(fromAttempt, toAttempt).forEach(attempt -> own.removeResult(folder(job, attempt)));
    }
}
