package dev.residuum.job;

import dev.residuum.format.result.Blob;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.model.CommonPrefix;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Object;

/** Storage in an S3 bucket. A file is made in the temporary folder and then sent, and S3 shows an object only once it is whole. */
final class BucketStorage implements Storage, Closeable {
    /** S3 takes up to 10,000 parts, all but the last of 5 MiB or more, and copies up to 5 GB in one request. */
    private static final long PART = 32L << 20;

    private static final int MOST_PARTS = 10_000;
    private static final long LARGEST_COPY = 5_000_000_000L;

    private final Bucket bucket;
    private final BucketSettings settings;
    private final Path root;
    private final String prefix;

    BucketStorage(BucketSettings settings, Path root, MeterRegistry registry) {
        this.settings = settings;
        this.root = root;
        bucket = new Bucket(settings, registry);
        prefix = settings.prefix().isEmpty() || settings.prefix().endsWith("/")
                ? settings.prefix()
                : settings.prefix() + "/";
    }

    private String key(Path path) {
        return prefix + root.relativize(path).toString().replace(File.separatorChar, '/');
    }

    private static FileChannel temporary() throws IOException {
        return FileChannel.open(
                Files.createTempFile("residuum-object", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    @Override
    public long write(Path file, AtomicFiles.Content content) throws IOException {
        try (FileChannel spool = temporary()) {
            content.writeTo(spool);
            upload(spool, key(file));
            return spool.size();
        }
    }

    /** The SDK reads a body again to sign it and to retry. */
    private static RequestBody body(FileChannel spool, long from, long length) {
        return RequestBody.fromContentProvider(
                () -> new BufferedInputStream(
                        new Blob() {
                            @Override
                            public long size() {
                                return length;
                            }

                            @Override
                            public int read(ByteBuffer buffer, long position) throws IOException {
                                return position >= length
                                        ? -1
                                        : spool.read(
                                                buffer.limit(buffer.position()
                                                        + (int) Math.min(buffer.remaining(), length - position)),
                                                from + position);
                            }

                            @Override
                            public void close() {}
                        }.stream(),
                        1 << 16),
                length,
                "application/octet-stream");
    }

    private void upload(FileChannel spool, String key) throws IOException {
        long size = spool.size();
        if (size <= PART) {
            bucket.send(
                    "write",
                    client -> client.putObject(
                            request -> request.bucket(bucket.name).key(key), body(spool, 0, size)));
            return;
        }
        String id = bucket.send(
                        "write",
                        client -> client.createMultipartUpload(
                                request -> request.bucket(bucket.name).key(key)))
                .uploadId();
        try {
            long part = Math.max(PART, size / MOST_PARTS + 1);
            List<CompletedPart> parts = new ArrayList<>();
            while (parts.size() * part < size) {
                long from = parts.size() * part;
                int number = parts.size() + 1;
                String tag = bucket.send(
                                "write",
                                client -> client.uploadPart(
                                        request -> request.bucket(bucket.name)
                                                .key(key)
                                                .uploadId(id)
                                                .partNumber(number),
                                        body(spool, from, Math.min(part, size - from))))
                        .eTag();
                parts.add(CompletedPart.builder().partNumber(number).eTag(tag).build());
            }
            bucket.send(
                    "write",
                    client -> client.completeMultipartUpload(request -> request.bucket(bucket.name)
                            .key(key)
                            .uploadId(id)
                            .multipartUpload(upload -> upload.parts(parts))));
        } catch (IOException fault) {
            try {
                bucket.send(
                        "remove",
                        client -> client.abortMultipartUpload(
                                request -> request.bucket(bucket.name).key(key).uploadId(id)));
            } catch (IOException again) {
                fault.addSuppressed(again);
            }
            throw fault;
        }
    }

    /** An object cannot grow, so it is sent whole each time. */
    @Override
    public Journal journal(Path file, AtomicFiles.Content start) throws IOException {
        FileChannel spool = temporary();
        try {
            start.writeTo(spool);
        } catch (IOException fault) {
            spool.close();
            throw fault;
        }
        OutputStream out = new BufferedOutputStream(Channels.newOutputStream(spool));
        return new Journal() {
            @Override
            public OutputStream out() {
                return out;
            }

            @Override
            public void publish(boolean durably) throws IOException {
                out.flush();
                upload(spool, key(file));
            }

            @Override
            public void close() throws IOException {
                spool.close();
            }
        };
    }

    @Override
    public void copy(Path from, Path to) throws IOException {
        try (Blob source = open(from)) {
            if (source.size() > LARGEST_COPY) {
                write(to, channel -> source.stream().transferTo(Channels.newOutputStream(channel)));
                return;
            }
        }
        bucket.send(
                "copy",
                client -> client.copyObject(request -> request.sourceBucket(bucket.name)
                        .sourceKey(key(from))
                        .destinationBucket(bucket.name)
                        .destinationKey(key(to))));
    }

    @Override
    public Blob open(Path file) throws IOException {
        return new BucketBlob(bucket, key(file));
    }

    /** A listing comes in pages of up to 1,000 keys. */
    private List<ListObjectsV2Response> pages(String start, @Nullable String delimiter) {
        try {
            return bucket.send(
                    "list",
                    client -> client
                            .listObjectsV2Paginator(request ->
                                    request.bucket(bucket.name).prefix(start).delimiter(delimiter))
                            .stream()
                            .toList());
        } catch (IOException fault) {
            throw new UncheckedIOException(fault);
        }
    }

    @Override
    public List<Path> list(Path folder) {
        String start = key(folder) + "/";
        return pages(start, "/").stream()
                .flatMap(page -> Stream.concat(
                        page.contents().stream().map(S3Object::key),
                        page.commonPrefixes().stream().map(CommonPrefix::prefix)))
                .map(key -> key.substring(start.length()).replace("/", ""))
                .filter(name -> name.matches("\\w[\\w.]*"))
                .distinct()
                .sorted()
                .map(folder::resolve)
                .toList();
    }

    @Override
    public long modified(Path path) {
        return pages(key(path), null).stream()
                .flatMap(page -> page.contents().stream())
                .mapToLong(object -> object.lastModified().toEpochMilli())
                .max()
                .orElse(0);
    }

    @Override
    public void remove(Path path) {
        try {
            bucket.send(
                    "remove",
                    client -> client.deleteObject(
                            request -> request.bucket(bucket.name).key(key(path))));
        } catch (IOException fault) {
            LoggerFactory.getLogger(BucketStorage.class).debug("Could not remove {}", key(path), fault);
        }
    }

    @Override
    public boolean isLocal() {
        return false;
    }

    @Override
    public String describe() {
        return "The bucket " + settings;
    }

    @Override
    public void close() {
        bucket.close();
    }
}
