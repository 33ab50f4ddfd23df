package dev.residuum.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.residuum.Application;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The service as a process of its own, which a test can kill, pause and start again. */
final class Node implements AutoCloseable {
    final Client client;
    private final List<String> command = new ArrayList<>(List.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx512m",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Application.class.getName()));
    private final File log;
    private Process process;

    Node(Path data, String... settings) throws IOException {
        this(List.of(), data, data, settings);
    }

    /** A node that is started through another command, and keeps its log apart from its data. */
    Node(List<String> launcher, Path logs, Path data, String... settings) throws IOException {
        command.addAll(0, launcher);
        client = new Client(freePort(), null);
        command.addAll(Service.arguments(client.port(), data, settings));
        log = logs.resolve(client.port() + ".log").toFile();
        start();
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    void start() throws IOException {
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log))
                .start();
        Client.await(() -> !process.isAlive() || client.get("/actuator/health").status() == 200);
        assertThat(process.isAlive()).as(Files.readString(log.toPath())).isTrue();
    }

    void signal(String name) throws IOException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .onExit()
                        .join()
                        .exitValue())
                .isZero();
    }

    String log() throws IOException {
        return Files.readString(log.toPath());
    }

    /** A path as the node sees it, in its own mount namespace. */
    Path view(Path path) {
        return Path.of("/proc/" + process.pid() + "/root" + path);
    }

    void terminate() {
        process.destroy();
        Client.await(() -> !process.isAlive());
    }

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
