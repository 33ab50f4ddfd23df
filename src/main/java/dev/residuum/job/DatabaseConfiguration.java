package dev.residuum.job;

import com.zaxxer.hikari.HikariDataSource;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Connects to the database and the storage. */
@Configuration(proxyBeanMethods = false)
class DatabaseConfiguration {
    static final String FILE = "residuum.db";

    @Bean
    Storage storage(Settings settings, BucketSettings bucket, MeterRegistry registry) {
        return bucket.bucket() == null || bucket.bucket().isBlank()
                ? new FolderStorage(settings.dataDir())
                : new BucketStorage(bucket, settings.dataDir(), registry);
    }

    /** SQLite leaves flushing to {@link Durability}. */
    @Bean
    HikariDataSource dataSource(Settings settings) throws IOException {
        DataFolder.checkBeforeConnecting(settings);
        Files.createDirectories(settings.dataDir());
        HikariDataSource source = new HikariDataSource();
        Settings.Database database = settings.database();
        if (database.isEmbedded()) {
            source.setJdbcUrl(
                    "jdbc:sqlite:" + settings.dataDir().resolve(FILE).toAbsolutePath()
                            + "?journal_mode=WAL&synchronous=NORMAL&jdbc.get_generated_keys=false&busy_timeout=10000&transaction_mode=IMMEDIATE&foreign_keys=true&journal_size_limit=16000000");
            // SQLite has one writer, and its own waiting sleeps in long steps; a queue for one connection is faster and
            // fair.
            source.setMaximumPoolSize(1);
        } else {
            source.setJdbcUrl(database.url());
            source.setUsername(database.username());
            source.setPassword(database.password());
            source.setConnectionTimeout(3000);
            source.addDataSourceProperty("socketTimeout", "30");
        }
        return source;
    }
}
