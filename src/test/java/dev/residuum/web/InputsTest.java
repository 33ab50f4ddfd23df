package dev.residuum.web;

import static dev.residuum.Problems.*;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InputsTest {
    private static final String GRID = grid(axis(0, 1, 7), axis(0, 2, 5));

    private static String copying(String reference) {
        return json(
                grid(axis(0, 1, 9), axis(0.5, 2, 4)),
                diffusion("'diffusivity':0,'reaction':1,'source':" + reference),
                CLOSED,
                "'exact':'x+3*y'");
    }

    @Test
    void aResultIsAnInputByItsJobOrInAnyFormat(@TempDir Path data) {
        try (Service service = new Service(data)) {
            Client api = service.client;
            String job = api.solved(json("'name':'Ålesund fjord'", GRID, diffusion(""), exactly("x+3*y")));
            List<String> references = new ArrayList<>(List.of(reference(job)));
            for (String format : List.of("json", "csv", "netcdf")) {
                ByteArrayOutputStream form = new ByteArrayOutputStream();
                form.writeBytes("--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"a\"\r\n\r\n"
                        .getBytes(StandardCharsets.UTF_8));
                form.writeBytes(api.get(job + "/result?format=" + format).bytes());
                form.writeBytes("\r\n--b--\r\n".getBytes(StandardCharsets.UTF_8));
                references.add("{'dataset':'"
                        + api.send(
                                        "POST",
                                        "datasets",
                                        form.toByteArray(),
                                        "Content-Type",
                                        "multipart/form-data; boundary=b")
                                .at("/id")
                        + "'}");
            }
            for (String reference : references) {
                assertThat(Double.parseDouble(
                                api.get(api.solved(copying(reference))).at("/summary/fields/u/error/max")))
                        .isLessThan(1e-7);
            }
            assertThat(api.get(job + "/result?format=netcdf")
                            .headers()
                            .firstValue("Content-Disposition")
                            .orElseThrow())
                    .contains("\"Alesund-fjord.nc\"", "UTF-8''%C3%85lesund-fjord.nc");
            assertThat(api.post("jobs", copying("{'job':'" + "0".repeat(32) + "'}"))
                            .status())
                    .isEqualTo(404);
        }
    }

    @Test
    void whatAQueuedJobReadsIsKeptUntilItHasEnded(@TempDir Path data) {
        try (Service service = new Service(data)) {
            Client api = service.client;
            String earlier = api.solved(json(GRID, diffusion(""), exactly("x")));
            String dataset = api.post("datasets", "y,k\n0,0\n2,6\n").at("/id");
            List<String> blockers = List.of(api.submit(Client.ENDLESS), api.submit(Client.ENDLESS));
            blockers.forEach(blocker -> api.awaitStatus(blocker, "running"));
            String problem = json(
                    "'parameters':{'a':" + reference(earlier) + ",'b':{'dataset':'" + dataset + "'}}",
                    box(2, 1500),
                    diffusion("'diffusivity':0,'reaction':1,'source':'a+b'"),
                    CLOSED,
                    "'exact':'x+3*y'");
            String queued = api.submit(problem);
            assertThat(api.get(queued).at("/status")).isEqualTo("queued");
            assertThat(api.delete(earlier).status()).isEqualTo(409);
            assertThat(api.delete("datasets/" + dataset).status()).isEqualTo(204);
            assertThat(api.post("jobs", problem).status()).isEqualTo(404);
            blockers.forEach(api::delete);
            api.awaitStatus(queued, "succeeded");
            assertThat(api.delete(earlier).status()).isEqualTo(204);
            Client.await(() -> !Files.exists(data.resolve("datasets").resolve(dataset)));
        }
    }

    private static String reference(String path) {
        return "{'job':'" + path.substring(path.lastIndexOf('/') + 1) + "'}";
    }
}
