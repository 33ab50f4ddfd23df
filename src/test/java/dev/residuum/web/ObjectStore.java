package dev.residuum.web;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.utility.MountableFile;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.S3Object;

/** A real S3 server with one bucket: S3Proxy, in a container where Docker runs, else as a process. */
final class ObjectStore implements AutoCloseable {
    static final String BUCKET = "results";
    private static final String KEY = "tester";
    private static final String SECRET = "secret-of-the-test";

    private final int port = Node.freePort();
    private final Path folder;
    private GenericContainer<?> container;
    private Process process;

    ObjectStore(Path folder) throws IOException {
        this.folder = folder;
        Files.createDirectories(folder.resolve("objects"));
        start();
        try (S3Client client = client()) {
            client.createBucket(request -> request.bucket(BUCKET));
        }
    }

    void start() throws IOException {
        if (container != null) {
            container
                    .getDockerClient()
                    .startContainerCmd(container.getContainerId())
                    .exec();
        } else if (DockerClientFactory.instance().isDockerAvailable()) {
            container = new GenericContainer<>("eclipse-temurin:17-jre")
                    .withCopyFileToContainer(MountableFile.forHostPath("target/servers/s3proxy.jar"), "/s3proxy.jar")
                    .withCopyFileToContainer(
                            MountableFile.forHostPath(configuration("0.0.0.0", "/tmp")), "/s3proxy.conf")
                    .withCommand("java", "-jar", "/s3proxy.jar", "--properties", "/s3proxy.conf");
            container.setPortBindings(List.of("127.0.0.1:" + port + ":" + port));
            container.start();
        } else {
            process = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-XX:TieredStopAtLevel=1",
                            "-XX:+UseSerialGC",
                            "-jar",
                            "target/servers/s3proxy.jar",
                            "--properties",
                            configuration("127.0.0.1", folder.resolve("objects").toString())
                                    .toString())
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("s3proxy.log").toFile())
                    .start();
        }
        Client.await(() -> new Client(port, null).get("/").status() == 403);
    }

    private Path configuration(String host, String objects) throws IOException {
        return Files.write(
                folder.resolve("s3proxy.conf"),
                List.of(
                        "s3proxy.endpoint=http://" + host + ":" + port,
                        "s3proxy.authorization=aws-v2-or-v4",
                        "s3proxy.identity=" + KEY,
                        "s3proxy.credential=" + SECRET,
                        "jclouds.provider=filesystem",
                        "jclouds.identity=none",
                        "jclouds.credential=none",
                        "jclouds.filesystem.basedir=" + objects));
    }

    S3Client client() {
        return S3Client.builder()
                .endpointOverride(URI.create("http://127.0.0.1:" + port))
                .region(Region.US_EAST_1)
                .forcePathStyle(true)
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create(KEY, SECRET)))
                .build();
    }

    List<String> keys(String prefix) {
        try (S3Client client = client()) {
            return client
                    .listObjectsV2Paginator(request -> request.bucket(BUCKET).prefix(prefix))
                    .contents()
                    .stream()
                    .map(S3Object::key)
                    .filter(key -> !key.endsWith("/"))
                    .toList();
        }
    }

    String[] settings(String prefix, String... more) {
        return Stream.concat(
                        Stream.of(
                                        "endpoint=http://127.0.0.1:" + port,
                                        "bucket=" + BUCKET,
                                        "prefix=" + prefix,
                                        "access-key=" + KEY,
                                        "secret-key=" + SECRET)
                                .map(setting -> "storage.s3." + setting),
                        Stream.of(more))
                .toArray(String[]::new);
    }

    void stop() {
        if (container != null) {
            container
                    .getDockerClient()
                    .killContainerCmd(container.getContainerId())
                    .exec();
        } else {
            process.destroyForcibly().onExit().join();
        }
    }

    @Override
    public void close() {
        if (container != null) {
            container.stop();
        } else {
            stop();
        }
    }
}
