package dev.residuum.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.springframework.stereotype.Component;

/** The files of results: a folder for each attempt of a job, so that no attempt can overwrite another's. */
@Component
public class Results {
    private final Path root;

    Results(Settings settings) {
        root = OwnFiles.resultRoot(settings);
    }

    Path folder(String id, int attempt) {
        return root.resolve(id + "." + attempt);
    }

    Path snapshot(JobRecord job, int index) {
        return folder(job.id(), job.attempt()).resolve(String.format(Locale.ROOT, "%09d.grid", index));
    }

    public Path gauges(JobRecord job) {
        return folder(job.id(), job.attempt()).resolve("gauges");
    }

    /** The snapshots that are whole so far, in order. */
    public List<Path> snapshots(JobRecord job) {
        return AtomicFiles.list(folder(job.id(), job.attempt())).stream()
                .filter(file -> file.toString().endsWith(".grid"))
                .toList();
    }

    void remove(JobRecord job, int fromAttempt, int toAttempt) {
        IntStream.rangeClosed(fromAttempt, toAttempt)
                .forEach(attempt -> OwnFiles.removeResult(folder(job.id(), attempt)));
    }
}
