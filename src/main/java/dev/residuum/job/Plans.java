package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.format.Dataset;
import dev.residuum.format.JsonDocument;
import dev.residuum.format.ProblemReader;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.stereotype.Component;

/** Reads and plans problems within the service's limits. */
@Component
public class Plans {
    private final Settings settings;
    private final Datasets datasets;

    Plans(Settings settings, Datasets datasets) {
        this.settings = settings;
        this.datasets = datasets;
    }

    public JsonDocument parse(String text) {
        return JsonDocument.parse(text, settings.limits().jsonDepth());
    }

    public Plan plan(String owner, JsonDocument document) {
        return check(owner, document).plan;
    }

    /**
     * A plan, with what the queue needs to know of it.
     *
     * @param light whether it is sure to hold little memory: its text is short, and it read no dataset
     */
    record Checked(Plan plan, long resultBytes, boolean light) {}

    Checked check(String owner, JsonDocument document) {
        AtomicBoolean readData = new AtomicBoolean();
        Dataset.Source source = id -> {
            readData.set(true);
            return datasets.of(owner).find(id);
        };
        Plan plan = Planner.plan(ProblemReader.read(document, settings.readLimits(), source), settings.planLimits());
        TimeOptions time = plan.problem().time();
        long bytes = 8 * plan.nodes() * (time == null ? 1 : time.snapshots().size());
        if (bytes > settings.maxDisk().toBytes()) {
            throw new InvalidProblemException(
                    time == null ? "/grid" : "/time/snapshots",
                    "The result would take " + Names.number(bytes / 1e6, 3)
                            + " MB on disk, and the service keeps at most "
                            + Names.number(settings.maxDisk().toBytes() / 1e6, 3)
                            + " MB. Use fewer snapshots or points.");
        }
        return new Checked(plan, bytes, !readData.get() && document.text().length() < 2000 && plan.nodes() < 20_000);
    }
}
