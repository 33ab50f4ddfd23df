package dev.residuum.job;

import static java.util.Objects.requireNonNull;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.SchedulerName;
import com.github.kagkarlsson.scheduler.task.FailureHandler;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import dev.residuum.core.formula.Names;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.sql.DataSource;
import org.springframework.boot.sql.init.dependency.DependsOnDatabaseInitialization;
import org.springframework.context.SmartLifecycle;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.stereotype.Component;

/** The durable queue: a db-scheduler for each lane, shared by all nodes. A dead node's jobs come due again. */
@Component
@DependsOnDatabaseInitialization
class JobQueue implements SmartLifecycle {
    private static final String TASK = "solve";

    private final Map<String, Scheduler> schedulers = new LinkedHashMap<>();
    private final Worker worker;
    private final Settings settings;
    private volatile boolean running;

    JobQueue(DataSource dataSource, Worker worker, Settings settings) {
        this.worker = worker;
        this.settings = settings;
        for (Lane lane : Lane.values()) {
            Task<Void> task = Tasks.custom(TASK, Void.class)
                    .onDeadExecutionRevive()
                    .onFailure(new FailureHandler.OnFailureRetryLater<>(Duration.ofSeconds(2)))
                    .execute((instance, context) -> worker.work(instance.getId(), lane)
                            ? (done, operations) -> operations.remove()
                            : (done, operations) -> operations.reschedule(done, done.getExecution().executionTime));
            schedulers.put(
                    Names.of(lane),
                    Scheduler.create(new TransactionAwareDataSourceProxy(dataSource), task)
                            .tableName("queue_" + Names.of(lane))
                            .schedulerName(new SchedulerName.Fixed(Ids.next()))
                            .threads(settings.threads(lane))
                            .pollUsingFetch(0.5, lane == Lane.QUICK ? 8 : 1)
                            .pollingInterval(
                                    Duration.ofMillis(settings.database().isEmbedded() ? 1000 : 200))
                            .heartbeatInterval(Duration.ofSeconds(2))
                            .missedHeartbeatsLimit(4)
                            .shutdownMaxWait(Duration.ofSeconds(5))
                            .build());
        }
    }

    /** Queues a job within the caller's transaction. */
    void add(JobRecord job) {
        scheduler(job).scheduleIfNotExists(new TaskInstance<Void>(TASK, job.id()), job.submittedAt());
    }

    /** Starts a job at once, after its transaction has been committed. */
    void wake(JobRecord job) {
        scheduler(job).triggerCheckForDueExecutions();
    }

    private Scheduler scheduler(JobRecord job) {
        return requireNonNull(schedulers.get(job.lane()));
    }

    @Override
    public void start() {
        running = settings.role() != Settings.Duty.API;
        if (running) {
            schedulers.values().forEach(Scheduler::start);
        }
    }

    @Override
    public void stop() {
        schedulers.values().forEach(Scheduler::pause);
        worker.leave();
        schedulers.values().forEach(Scheduler::stop);
        running = false;
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
