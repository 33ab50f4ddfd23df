package dev.residuum.web;

import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.json;
import static dev.residuum.Problems.sides;
import static dev.residuum.Problems.time;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import software.amazon.awssdk.services.s3.S3Client;

/** The service with its files in a real S3 server. */
class BucketTest {
    private static final String SLOW = json(
            box(2, 101),
            "'equation':'u_t=lap(u)+sin(40*t)'",
            ZERO,
            time("'end':0.5,'step':2e-5,'scheme':'ftcs','snapshots':9,'gauges':[{'name':'a','x':0.5,'y':0.5}]"));
    private static ObjectStore store;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        store = new ObjectStore(folder);
    }

    @AfterAll
    static void stop() {
        store.close();
    }

    private static long reads(Client api) {
        return api.get("/actuator/prometheus")
                .text()
                .lines()
                .filter(line -> line.startsWith("solver_storage_requests_seconds_count{operation=\"read\""))
                .mapToLong(line -> (long) Double.parseDouble(line.substring(line.indexOf(' '))))
                .sum();
    }

    @Test
    void resultsAndDatasetsLiveInTheBucketAndOutliveItsOutage(@TempDir Path data) throws IOException {
        try (Service service = new Service(data, store.settings("one"))) {
            Client api = service.client;
            String dataset = api.post("datasets", "1,1,1\n1,1,1\n1,1,1\n").at("/id");
            String small = api.solved(json(box(2, 3), diffusion("'source':{'dataset':'" + dataset + "'}"), ZERO));
            String large = api.solved(json(box(2, 2200), "'equation':'lap(u)=0'", sides("'default':'u=7'")));
            // The periodic sweep reads too, so the least of several counts is the probe's own.
            long fewest = Long.MAX_VALUE;
            for (int probe = 0; probe < 4; probe++) {
                long before = reads(api);
                assertThat(api.get(large + "/probe?x=0.3&y=0.7")
                                .json()
                                .at("/fields/u")
                                .asDouble())
                        .isCloseTo(7, within(1e-9));
                fewest = Math.min(fewest, reads(api) - before);
            }
            assertThat(fewest).as("a probe of an object that came in parts").isLessThanOrEqualTo(5);
            byte[] whole = api.get(large + "/result?format=npy").bytes();
            assertThat(ByteBuffer.wrap(whole).order(ByteOrder.LITTLE_ENDIAN).getDouble(whole.length - 8))
                    .isEqualTo(7);
            assertThat(data.resolve("results")).doesNotExist();

            String many = api.solved(
                    json(box(1, 3), diffusion("'source':1"), ZERO, time("'end':1,'step':1,'snapshots':1003")));
            assertThat(api.get(many + "/probe?x=0.5&snapshot=1002")
                            .json()
                            .get("time")
                            .asDouble())
                    .as("past a listing's first page")
                    .isEqualTo(1);

            store.stop();
            assertThat(List.of(
                            api.get(small + "/result").status(),
                            api.post("datasets", "1,2\n").status()))
                    .containsOnly(503);
            String waiting = api.submit(Client.DUCT);
            assertThat(api.get(waiting + "?wait=1").at("/status")).isEqualTo("running");
            store.start();
            assertThat(api.get(waiting + "?wait=60").at("/status")).isEqualTo("succeeded");
            assertThat(api.get(small + "/probe?x=0.5&y=0.5")
                            .json()
                            .at("/fields/u")
                            .asDouble())
                    .isCloseTo(1.0 / 16, within(1e-12));

            String id = api.get(large).at("/id");
            api.delete(large);
            api.delete("datasets/" + dataset);
            assertThat(store.keys("one/"))
                    .noneMatch(key -> key.contains(id) || key.contains(dataset))
                    .contains("one/residuum.id");
        }
        assertThatThrownBy(() -> new Service(data.resolve("other"), store.settings("one")))
                .rootCause()
                .hasMessageContaining("belongs to another database");
    }

    /** The run is begun on a folder, which is then copied into a bucket. */
    @Test
    void aRunThatIsStoppedGoesOnToTheSameBytesAfterAMoveToTheBucket(@TempDir Path data) throws IOException {
        String job;
        List<byte[]> expected;
        try (Service service = new Service(data)) {
            String undisturbed = service.client.solved(SLOW);
            expected = List.of(
                    service.client.get(undisturbed + "/result?format=netcdf").bytes(),
                    service.client.get(undisturbed + "/gauges").bytes());
            job = service.client.submit(SLOW);
            Client.await(() -> service.client.get(job + "/preview").status() == 200
                    && service.client.get(job + "/result?snapshot=1").status() == 200);
        }
        try (S3Client client = store.client();
                Stream<Path> files = Files.walk(data)) {
            files.filter(file -> Files.isRegularFile(file) && !file.toString().contains("residuum.db"))
                    .forEach(file -> client.putObject(
                            request -> request.bucket(ObjectStore.BUCKET).key("two/" + data.relativize(file)), file));
        }
        try (Service service = new Service(data, store.settings("two", "checkpoint-interval=100ms"))) {
            Client.Reply ended = service.client.get(job + "?wait=100");
            assertThat(ended.json().at("/summary/resumedAt").asDouble()).isStrictlyBetween(0.06, 0.5);
            assertThat(service.client.get(job + "/result?format=netcdf").bytes())
                    .isEqualTo(expected.get(0));
            assertThat(service.client.get(job + "/gauges").bytes()).isEqualTo(expected.get(1));
            Client.await(() -> store.keys("two/results/" + ended.at("/id")).size() == 10);
        }
    }
}
