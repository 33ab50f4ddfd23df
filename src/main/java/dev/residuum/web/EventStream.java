package dev.residuum.web;

import dev.residuum.job.Changes;
import dev.residuum.job.History;
import dev.residuum.job.JobRecord;
import dev.residuum.job.Jobs;
import dev.residuum.job.Refusal;
import dev.residuum.job.Status;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import tools.jackson.databind.json.JsonMapper;

/**
 * Writes one listener's events, on its own thread, from the job's history; so a slow listener skips what was thinned
 * meanwhile, and holds nobody up. An id follows from the attempt and the place in its history, so any node can resume.
 */
final class EventStream {
    private static final long IDS_PER_ATTEMPT = 1_000_000_000_000L;
    private static final long KEEP_ALIVE_MILLIS = 10_000;
    private static final long PACE_MILLIS = 50;
    private static final long RETRY_MILLIS = 2000;

    /** A time step. */
    record Step(long step, double time) {}

    /** A level of refinement toward a tolerance, with its estimated error as a part of the range. */
    record Level(long level, long nodes, @Nullable Double estimate) {}

    private final Jobs jobs;
    private final JsonMapper json;
    private final HttpServletResponse response;
    private final StringBuilder pending = new StringBuilder();
    private long lastId;
    private long sentAt;

    EventStream(Jobs jobs, JsonMapper json, HttpServletResponse response, long lastId) {
        this.jobs = jobs;
        this.json = json;
        this.response = response;
        this.lastId = lastId;
    }

    private static long firstId(JobRecord job) {
        return Math.max(0, job.attempt() - 1) * IDS_PER_ATTEMPT + 2;
    }

    private static long doneId(JobRecord job) {
        return (job.attempt() + 1) * IDS_PER_ATTEMPT - 1;
    }

    /** Any status but 200 would close an EventSource for good, so while the database is away a stream is empty, and says when to come back. */
    static void postpone(HttpServletResponse response) throws IOException {
        open(response);
        response.getOutputStream()
                .write((": the database is away\nretry: " + RETRY_MILLIS + "\n\n").getBytes(StandardCharsets.UTF_8));
    }

    static void open(HttpServletResponse response) {
        response.setContentType(MediaType.TEXT_EVENT_STREAM_VALUE);
        response.setHeader(HttpHeaders.CACHE_CONTROL, "no-cache");
        response.setHeader("X-Accel-Buffering", "no");
    }

    void follow(JobRecord first, Changes.Watch watch) throws IOException {
        if (first.status().hasEnded() && lastId >= doneId(first)) {
            response.setStatus(HttpServletResponse.SC_NO_CONTENT);
            return;
        }
        open(response);
        JobRecord job = first;
        boolean fresh = true;
        for (boolean again = false; watch.isOpen(); again = true) {
            try {
                job = again && fresh ? jobs.get(job.owner(), job.id()) : job;
                addNews(job, fresh);
            } catch (DataAccessException outage) {
                LoggerFactory.getLogger(EventStream.class).debug("A listener waits for the database", outage);
            } catch (Refusal deleted) {
                return;
            }
            send();
            if (job.status().hasEnded() && lastId >= doneId(job)) {
                return;
            }
            fresh = watch.await(jobs.runsHere(job) ? PACE_MILLIS : KEEP_ALIVE_MILLIS)
                    || job.status().hasEnded();
        }
    }

    /** The stored history is read only beside a freshly read job, so that both are of one attempt. */
    private void addNews(JobRecord job, boolean fresh) {
        add(job.status() == Status.QUEUED ? job.attempt() * IDS_PER_ATTEMPT + 1 : firstId(job), "status", Job.of(job));
        for (History.Entry entry :
                fresh || jobs.runsHere(job) ? jobs.history(job, lastId - firstId(job)) : List.<History.Entry>of()) {
            long id = firstId(job) + entry.sequence();
            switch (entry.kind()) {
                case STEP -> add(id, "step", new Step(entry.number(), entry.value()));
                case LEVEL ->
                    add(
                            id,
                            "level",
                            new Level(
                                    entry.number(),
                                    entry.outer(),
                                    Double.isFinite(entry.value()) ? entry.value() : null));
                default -> add(id, "residual", Residual.of(entry));
            }
        }
        if (job.status().hasEnded()) {
            add(doneId(job), "done", Job.of(job));
        }
    }

    private void add(long id, String event, Object data) {
        if (id > lastId) {
            pending.append("id: ")
                    .append(id)
                    .append("\nevent: ")
                    .append(event)
                    .append("\ndata: ")
                    .append(json.writeValueAsString(data))
                    .append("\n\n");
            lastId = id;
        }
    }

    private void send() throws IOException {
        if (pending.isEmpty() && System.currentTimeMillis() - sentAt < KEEP_ALIVE_MILLIS) {
            return;
        }
        response.getOutputStream()
                .write((pending.isEmpty() ? ": keep-alive\n\n" : pending.toString()).getBytes(StandardCharsets.UTF_8));
        response.flushBuffer();
        pending.setLength(0);
        sentAt = System.currentTimeMillis();
    }
}
