package dev.residuum.job;

import dev.residuum.format.result.Blob;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.ResponseBytes;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** An object that is read by ranges. They double while reads follow each other, so a download streams and a probe stays small. */
final class BucketBlob implements Blob {
    private static final int FIRST_RANGE = 8192;
    private static final int LONGEST_RANGE = 2 << 20;

    private final Bucket bucket;
    private final String key;
    /** Later ranges must be of the same object as the first. */
    private @Nullable String tag;

    private long size;
    private long start;
    private byte[] fetched = {};

    BucketBlob(Bucket bucket, String key) throws IOException {
        this.bucket = bucket;
        this.key = key;
        fetch(0, FIRST_RANGE);
    }

    private void fetch(long from, int length) throws IOException {
        ResponseBytes<GetObjectResponse> reply;
        try {
            reply = bucket.send(
                    "read",
                    client -> client.getObjectAsBytes(request -> request.bucket(bucket.name)
                            .key(key)
                            .ifMatch(tag)
                            .range("bytes=" + from + "-" + (from + length - 1))));
        } catch (IOException fault) {
            // An empty object has no range at all.
            if (from == 0 && fault.getCause() instanceof S3Exception refused && refused.statusCode() == 416) {
                return;
            }
            throw fault;
        }
        String range = reply.response().contentRange();
        fetched = reply.asByteArrayUnsafe();
        start = range == null ? 0 : from;
        size = range == null ? fetched.length : Long.parseLong(range.substring(range.indexOf('/') + 1));
        tag = reply.response().eTag();
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public int read(ByteBuffer buffer, long position) throws IOException {
        if (position >= size) {
            return -1;
        }
        if (position < start || position >= start + fetched.length) {
            int wanted = Math.max(buffer.remaining(), position == start + fetched.length ? 2 * fetched.length : 16);
            fetch(position, (int) Math.min(Math.min(wanted, LONGEST_RANGE), size - position));
        }
        int count = (int) Math.min(buffer.remaining(), start + fetched.length - position);
        if (count <= 0 && buffer.hasRemaining()) {
            throw new Storage.Outage(new EOFException("the store sent an empty range"));
        }
        buffer.put(fetched, (int) (position - start), count);
        return count;
    }

    @Override
    public void close() {
        fetched = new byte[0];
    }
}
