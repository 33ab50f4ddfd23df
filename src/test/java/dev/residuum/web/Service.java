package dev.residuum.web;

import dev.residuum.Application;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The real service, in this JVM, on a free port. */
final class Service implements AutoCloseable {
    private final ConfigurableApplicationContext context;
    final Client client;

    Service(Path data, String... settings) {
        context = SpringApplication.run(
                Application.class, arguments(0, data, settings).toArray(String[]::new));
        client = new Client(context.getEnvironment().getProperty("local.server.port", Integer.class), null);
    }

    static List<String> arguments(int port, Path data, String... settings) {
        return Stream.concat(
                        Stream.of(
                                "--server.port=" + port,
                                "--logging.level.root=warn",
                                "--logging.level.dev.residuum.job=info"),
                        Stream.concat(Stream.of("data-dir=" + data, "warm-up=false", "workers=2"), Stream.of(settings))
                                .map(setting -> "--residuum." + setting))
                .toList();
    }

    @Override
    public void close() {
        context.close();
    }
}
