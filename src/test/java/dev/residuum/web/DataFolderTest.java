package dev.residuum.web;

import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import tools.jackson.databind.JsonNode;

/** What is in the data folder stays there, unless the service wrote it and has no more use for it. */
@ExtendWith(OutputCaptureExtension.class)
class DataFolderTest {
    @TempDir
    Path folder;

    @Test
    void aReleasedFolderOpensWhole() throws IOException {
        ReleasedFolder released = ReleasedFolder.unpack("5397090", folder);
        try (Service service = new Service(released.data(), ReleasedFolder.SETTINGS)) {
            Client api = service.client.with("lab-key");
            assertThat(released.replies().size()).isEqualTo(24);
            released.replies()
                    .properties()
                    .forEach(reply -> assertSays(api.get(reply.getKey()).json(), reply.getValue(), reply.getKey()));
            List<JsonNode> jobs =
                    api.get("jobs").json().get("items").valueStream().toList();
            assertThat(jobs).hasSize(11);
            jobs.subList(0, 2)
                    .forEach(unfinished ->
                            api.awaitStatus("jobs/" + unfinished.get("id").asString(), "succeeded"));
            // The two oldest jobs name the two datasets.
            for (JsonNode job : jobs.subList(9, 11)) {
                api.solved(api.get(job.at("/links/problem").asString()).text());
            }
            String table = api.get(jobs.get(10).at("/links/problem").asString()).text();
            assertThat(api.post("jobs", table, "Idempotency-Key", "table")
                            .json()
                            .get("id"))
                    .isEqualTo(jobs.get(10).get("id"));
        }
        assertThat(released.data().resolve("residuum.id")).exists();
    }

    /** A reply may have gained keys. */
    private static void assertSays(JsonNode now, JsonNode then, String place) {
        if (then.isObject()) {
            then.properties()
                    .forEach(member ->
                            assertSays(now.path(member.getKey()), member.getValue(), place + "/" + member.getKey()));
        } else if (then.isArray()) {
            assertThat(now.size()).as(place).isEqualTo(then.size());
            IntStream.range(0, then.size()).forEach(i -> assertSays(now.get(i), then.get(i), place + "/" + i));
        } else {
            assertThat(now).as(place).isEqualTo(then);
        }
    }

    @Test
    void theSweepRemovesOnlyWhatTheServiceWroteAndSaysSo() throws IOException {
        String job;
        String dataset;
        try (Service service = new Service(folder)) {
            job = service.client.get(service.client.solved(Client.DUCT)).at("/id");
            dataset = service.client.post("datasets", "1 2 3").at("/id");
        }
        byte[] grid = Files.readAllBytes(folder.resolve("results/" + job + ".1/000000000.grid"));
        byte[] array = Files.readAllBytes(folder.resolve("datasets/" + dataset));
        byte[] text = "x,y".getBytes(StandardCharsets.UTF_8);
        String md5 = "d41d8cd98f00b204e9800998ecf8427e";
        String lostDataset = dataset.substring(0, 16) + "0".repeat(16);
        List<Path> strangers = List.of(
                old("results/thesis/run.csv", text),
                old("results/thesis/000000000.grid", grid),
                old("results/notes.txt", text),
                old("results/" + md5 + ".1/000000000.grid", text),
                old("results/" + job + ".3/plot.png", text),
                old("datasets/mine.npy", array),
                old("datasets/" + md5, array));
        Files.createSymbolicLink(folder.resolve("results/" + job + ".4"), folder.resolve("results/thesis"));
        List<Path> orphans = List.of(
                old("results/" + job + ".2/000000000.grid", grid),
                old("results/" + job + ".3/000000001.grid.partial", new byte[0]),
                old("datasets/" + lostDataset, array));
        Path beside = old("results/" + job + ".1/notes.txt", text);
        try (Node node = new Node(folder)) {
            Client.await(() -> orphans.stream().noneMatch(Files::exists));
            assertThat(node.client.get("jobs/" + job + "/result").status()).isEqualTo(200);
            assertThat(node.client.delete("jobs/" + job).status()).isEqualTo(204);
            Client.await(() -> node.log().contains("Removed datasets/" + lostDataset));
            assertThat(node.log()).contains("Removed results/" + job + ".2", "Removed results/" + job + ".3");
        }
        assertThat(strangers).allMatch(Files::exists);
        assertThat(List.of(beside, folder.resolve("datasets/" + dataset))).allMatch(Files::exists);
        assertThat(folder.resolve("results/" + job + ".2")).doesNotExist();
    }

    private Path old(String name, byte[] content) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        Files.write(file, content);
        FileTime anHourAgo = FileTime.from(Instant.now().minusSeconds(3600));
        Files.setLastModifiedTime(file.getParent(), anHourAgo);
        return Files.setLastModifiedTime(file, anHourAgo);
    }

    @Test
    void aFolderRefusesAnyDatabaseButItsOwnUntilItIsAdopted(CapturedOutput log) throws IOException {
        Path data = ReleasedFolder.unpack("5397090", folder).data();
        Path other = folder.resolve("other");
        new Service(other).close();
        List<Path> kept;
        try (Stream<Path> files = Files.walk(data)) {
            kept = files.filter(file -> !file.toString().contains("residuum.db"))
                    .toList();
        }
        for (String suffix : List.of("", "-wal", "-shm")) {
            Files.delete(data.resolve("residuum.db" + suffix));
        }
        assertThatThrownBy(() -> new Service(data)).rootCause().hasMessageContaining("a database that is not in it");
        assertThat(data.resolve("residuum.db")).doesNotExist();
        assertThat(log.getAll()).contains("residuum.database.url", "--residuum.adopt-data-dir=true");

        Files.copy(other.resolve("residuum.db"), data.resolve("residuum.db"));
        assertThatThrownBy(() -> new Service(data))
                .rootCause()
                .hasMessageContaining("of which the database knows none");
        Files.writeString(data.resolve("residuum.id"), "0123 0\n");
        assertThatThrownBy(() -> new Service(data)).rootCause().hasMessageContaining("belongs to another database");

        new Service(data, "adopt-data-dir=true").close();
        for (Path path : kept) {
            Files.setLastModifiedTime(path, FileTime.from(Instant.now().minusSeconds(3600)));
        }
        Path orphan = old("data/results/" + "f".repeat(32) + ".1/000000000.grid.partial", new byte[0]);
        try (Service service = new Service(data)) {
            service.client.solved(Client.DUCT);
            Client.await(() -> !Files.exists(orphan));
        }
        assertThat(kept).allMatch(Files::exists);
    }

    @Test
    void aFullDiskIsUnhealthyAndADeletionFreesIt() throws IOException, InterruptedException {
        Path data = Files.createDirectory(folder.resolve("small"));
        List<String> smallDisk = List.of(
                "unshare", "-rm", "sh", "-c", "mount -t tmpfs -o size=12m none \"$0\" && exec \"$@\"", data.toString());
        boolean possible =
                new ProcessBuilder(Stream.concat(Stream.concat(Stream.of("env"), smallDisk.stream()), Stream.of("true"))
                                        .toList())
                                .start()
                                .waitFor()
                        == 0;
        Assumptions.assumeTrue(possible, "A small disk needs Linux's user namespaces");
        try (Node node = new Node(smallDisk, folder, data)) {
            Client api = node.client;
            String large = api.solved(json(box(2, 600), diffusion("'source':1"), ZERO));
            String study = api.post("studies?wait=60", json("'problem':" + Client.DUCT, "'solvers':[{},{}]"))
                    .header("Location");
            String dataset = "datasets/" + api.post("datasets", "1 2 3").at("/id");
            String endless = api.submit(Client.ENDLESS);
            Client.await(() -> Files.exists(node.view(data).resolve("residuum.reserve")));
            assertThatThrownBy(() -> Files.write(node.view(data).resolve("filler"), new byte[12 << 20]))
                    .hasMessageContaining("No space");
            Client.await(() -> api.post("jobs", Client.DUCT).status() == 503);
            assertThat(api.get("/actuator/health").at("/status")).isEqualTo("DOWN");
            assertThat(node.log()).contains("disk is full");
            assertThat(Stream.of(dataset, endless, study, large)
                            .map(path -> api.delete(path).status()))
                    .containsOnly(204);
            assertThat(api.get(large).status()).isEqualTo(404);
            assertThat(api.get("/actuator/health").at("/status")).isEqualTo("UP");
            api.solved(Client.DUCT);
        }
    }
}
