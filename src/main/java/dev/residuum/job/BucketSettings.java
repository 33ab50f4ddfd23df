package dev.residuum.job;

import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** The {@code residuum.storage.s3.*} properties; docs/operations.md explains each. */
@ConfigurationProperties("residuum.storage.s3")
record BucketSettings(
        @Nullable String bucket,
        @DefaultValue("") String prefix,
        @Nullable URI endpoint,
        @DefaultValue("us-east-1") String region,
        @Nullable String accessKey,
        @Nullable String secretKey,
        @Nullable Boolean pathStyle) {
    /** The secret stays out of logs. */
    @Override
    public String toString() {
        return "s3://" + bucket + "/" + prefix;
    }
}
