package dev.residuum.job;

import dev.residuum.core.formula.Names;
import dev.residuum.core.plan.Plan;
import dev.residuum.core.plan.Planner;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.core.problem.TimeOptions;
import dev.residuum.format.JsonDocument;
import dev.residuum.format.ProblemReader;
import java.util.Set;
import org.springframework.stereotype.Component;

/** Reads and plans problems within the service's limits. */
@Component
public class Plans {
    /** In passes over a node. */
    private static final double INTERACTIVE_WORK = 1e9;

    private final Settings settings;
    private final Inputs inputs;

    Plans(Settings settings, Inputs inputs) {
        this.settings = settings;
        this.inputs = inputs;
    }

    public JsonDocument parse(String text) {
        return JsonDocument.parse(text, settings.limits().jsonDepth());
    }

    public Plan plan(String owner, JsonDocument document) {
        return check(owner, document).plan;
    }

    /** Whether it takes a few seconds at most, so that a page may run it unasked. */
    public boolean isQuick(Plan plan) {
        return Lane.work(plan) <= INTERACTIVE_WORK;
    }

    /**
     * A plan, with what the queue needs to know of it.
     *
     * @param light whether it is sure to hold little memory: its text is short, and it read no dataset
     */
    record Checked(Plan plan, long resultBytes, boolean light, Set<String> inputs) {}

    /** A problem that names a dataset or a job which the client does not have is refused as not found, with all its faults. */
    Checked check(String owner, JsonDocument document) {
        Inputs.Reader source = inputs.reader(owner, false);
        try {
            return check(document, source);
        } catch (InvalidProblemException invalid) {
            throw source.absent.isEmpty() ? invalid : new Refusal(Refusal.Kind.NOT_FOUND, invalid.faults());
        }
    }

    Plan planAccepted(String owner, JsonDocument document) {
        return check(document, inputs.reader(owner, true)).plan;
    }

    private Checked check(JsonDocument document, Inputs.Reader source) {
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
        return new Checked(
                plan,
                bytes,
                source.found.isEmpty() && document.text().length() < 2000 && plan.nodes() < 20_000,
                source.found);
    }
}
