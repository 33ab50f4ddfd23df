package dev.residuum.job;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.retry.RetryMode;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** The requests to an S3 bucket, timed, and with their faults as those of files. */
final class Bucket implements Closeable {
    /** One request, which may read its reply. */
    interface Request<T> {
        T send(S3Client client) throws IOException;
    }

    final String name;
    private final S3Client client;
    private final MeterRegistry registry;

    /** The SDK tries each request three times. Checksums are sent only where S3 demands them, since other stores lack the newer ones. */
    Bucket(BucketSettings settings, MeterRegistry registry) {
        this.registry = registry;
        name = Objects.requireNonNull(settings.bucket());
        S3ClientBuilder builder = S3Client.builder()
                .region(Region.of(settings.region()))
                .httpClientBuilder(UrlConnectionHttpClient.builder()
                        .connectionTimeout(Duration.ofSeconds(2))
                        .socketTimeout(Duration.ofSeconds(20)))
                .overrideConfiguration(configuration -> configuration.retryStrategy(RetryMode.STANDARD))
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .serviceConfiguration(service -> service.chunkedEncodingEnabled(false)
                        .pathStyleAccessEnabled(
                                Objects.requireNonNullElse(settings.pathStyle(), settings.endpoint() != null)));
        if (settings.endpoint() != null) {
            builder.endpointOverride(settings.endpoint());
        }
        if (settings.accessKey() != null) {
            builder.credentialsProvider(StaticCredentialsProvider.create(AwsBasicCredentials.create(
                    settings.accessKey(), Objects.requireNonNullElse(settings.secretKey(), ""))));
        }
        client = builder.build();
    }

    /** An object that is gone or has been replaced is no such file. What may pass is an outage, and any other refusal a plain fault. */
    <T> T send(String operation, Request<T> request) throws IOException {
        long started = System.nanoTime();
        String outcome = "outage";
        try {
            T reply = request.send(client);
            outcome = "success";
            return reply;
        } catch (S3Exception refused) {
            int status = refused.statusCode();
            String code = refused.awsErrorDetails() == null
                    ? ""
                    : String.valueOf(refused.awsErrorDetails().errorCode());
            if (status >= 500
                    || status == 408
                    || status == 429
                    || Set.of("RequestTimeout", "NoSuchUpload", "IncompleteBody", "ExpiredToken")
                            .contains(code)) {
                throw new Storage.Outage(refused);
            }
            outcome = (status == 404 && !code.equals("NoSuchBucket")) || status == 412 ? "absent" : "refused";
            throw outcome.equals("absent")
                    ? new NoSuchFileException(name)
                    : new IOException("the object store refused the request with " + status + " " + code, refused);
        } catch (SdkException | IOException | UncheckedIOException broken) {
            throw new Storage.Outage(broken);
        } finally {
            Timer.builder("solver.storage.requests")
                    .description("Requests to the object store")
                    .tags("operation", operation, "outcome", outcome)
                    .register(registry)
                    .record(System.nanoTime() - started, TimeUnit.NANOSECONDS);
        }
    }

    @Override
    public void close() {
        client.close();
    }
}
