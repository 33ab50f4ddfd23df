package dev.residuum.web;

import static dev.residuum.Problems.*;
import static dev.residuum.Problems.ZERO;
import static dev.residuum.Problems.axis;
import static dev.residuum.Problems.box;
import static dev.residuum.Problems.diffusion;
import static dev.residuum.Problems.grid;
import static dev.residuum.Problems.solver;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Talks to a running service over HTTP. */
record Client(int port, String key) {
    static final String DUCT =
            json(grid(axis(-1, 1, 33), axis(-1, 1, 17)), diffusion("'source':1"), ZERO, solver("'method':'cg'"));
    /** Runs for far longer than any test. */
    static final String ENDLESS = json(
            box(2, 401),
            diffusion("'source':1"),
            ZERO,
            solver("'method':'jacobi','omega':0.001,'maxIterations':2000000000"));

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    record Reply(int status, java.net.http.HttpHeaders headers, byte[] bytes) {
        String text() {
            return new String(bytes, StandardCharsets.UTF_8);
        }

        JsonNode json() {
            return JsonMapper.shared().readTree(bytes);
        }

        String at(String pointer) {
            return json().at(pointer).asString();
        }

        String header(String name) {
            return headers.firstValue(name).orElse(null);
        }
    }

    record Event(long id, String name, JsonNode data) {}

    Client with(String key) {
        return new Client(port, key);
    }

    /** Opens a connection and sends a request's head exactly as written, which an HTTP client would not. */
    Socket begin(String requestLine, String... headers) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(90_000);
        String host =
                Arrays.stream(headers).anyMatch(header -> header.startsWith("Host:")) ? "" : "Host: localhost\r\n";
        socket.getOutputStream()
                .write((requestLine + " HTTP/1.1\r\nConnection: close\r\n" + host
                                + Arrays.stream(headers)
                                        .map(header -> header + "\r\n")
                                        .collect(Collectors.joining()) + "\r\n")
                        .getBytes(StandardCharsets.UTF_8));
        return socket;
    }

    /** The whole reply on a connection, which is then closed. */
    static String finish(Socket socket) throws IOException {
        try (socket) {
            return new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        }
    }

    String raw(String requestLine, String... headers) throws IOException {
        return finish(begin(requestLine, headers));
    }

    String url(String path) {
        return "http://127.0.0.1:" + port + (path.startsWith("/") ? path : "/api/v1/" + path);
    }

    private HttpRequest request(String method, String path, byte[] body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url(path)))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body))
                .timeout(Duration.ofMinutes(2));
        if (key != null) {
            request.header("Authorization", "Bearer " + key);
        }
        return (headers.length == 0 ? request : request.headers(headers)).build();
    }

    Reply send(String method, String path, byte[] body, String... headers) {
        HttpResponse<byte[]> reply = HTTP.sendAsync(
                        request(method, path, body, headers), HttpResponse.BodyHandlers.ofByteArray())
                .join();
        return new Reply(reply.statusCode(), reply.headers(), reply.body());
    }

    Reply get(String path, String... headers) {
        return send("GET", path, new byte[0], headers);
    }

    Reply post(String path, String body, String... headers) {
        return send("POST", path, body.getBytes(StandardCharsets.UTF_8), headers);
    }

    Reply delete(String path) {
        return send("DELETE", path, new byte[0]);
    }

    /** Submits a problem, and returns the job's path. */
    String submit(String problem) {
        Reply accepted = post("jobs", problem);
        assertThat(accepted.status).as(accepted.text()).isEqualTo(202);
        return accepted.header("Location");
    }

    /** Runs a problem to its success, and returns the job's path. */
    String solved(String problem) {
        String job = submit(problem);
        assertThat(get(job + "?wait=100").at("/status")).isEqualTo("succeeded");
        return job;
    }

    /** The events of a job as they come. */
    Stream<Event> events(String job, String... headers) {
        String[] seen = new String[2];
        return HTTP.sendAsync(
                        request("GET", job + "/events", new byte[0], headers), HttpResponse.BodyHandlers.ofLines())
                .join()
                .body()
                .<Event>mapMulti((line, events) -> {
                    if (line.startsWith("id: ") || line.startsWith("event: ")) {
                        seen[line.startsWith("id") ? 0 : 1] = line.substring(line.indexOf(' ') + 1);
                    }
                    if (line.startsWith("data: ")) {
                        events.accept(new Event(
                                Long.parseLong(seen[0]),
                                seen[1],
                                JsonMapper.shared().readTree(line.substring(6))));
                    }
                });
    }

    /** Waits for something that must come; the limit only ends a test that has failed. */
    static void await(Callable<Boolean> condition) {
        org.awaitility.Awaitility.await()
                .atMost(Duration.ofSeconds(90))
                .pollInterval(Duration.ofMillis(40))
                .ignoreExceptions()
                .until(condition);
    }

    void awaitStatus(String job, String status) {
        await(() -> get(job).at("/status").equals(status));
    }
}
