package dev.residuum.web;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.Closeable;
import java.io.IOException;
import java.sql.SQLException;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.postgresql.PostgreSQLContainer;

/** A real PostgreSQL: in a container where Docker runs, else from embedded binaries. */
record Postgres(String url, String username, String password, Closeable server) implements Closeable {
    static Postgres start() throws IOException {
        if (DockerClientFactory.instance().isDockerAvailable()) {
            PostgreSQLContainer container = new PostgreSQLContainer("postgres:17");
            container.start();
            return new Postgres(
                    container.getJdbcUrl(), container.getUsername(), container.getPassword(), container::stop);
        }
        EmbeddedPostgres embedded = EmbeddedPostgres.start();
        return new Postgres(
                "jdbc:postgresql://127.0.0.1:" + embedded.getPort() + "/postgres", "postgres", "", embedded);
    }

    /** The settings of a node that uses one of the server's databases. */
    String[] settings(String database, String role) {
        return new String[] {
            "database.url=" + urlOf(database),
            "database.username=" + username,
            "database.password=" + password,
            "role=" + role
        };
    }

    /** Hides the server's clock, in one database, behind one that is slow. */
    void turnBackClock(String database, int seconds) throws SQLException {
        execute("ALTER DATABASE " + database + " SET search_path = public, slow, pg_catalog");
        execute(
                urlOf(database),
                "CREATE SCHEMA slow; CREATE FUNCTION slow.clock_timestamp() RETURNS timestamptz LANGUAGE sql AS 'SELECT pg_catalog.clock_timestamp() - make_interval(secs => "
                        + seconds + ")'");
    }

    private String urlOf(String database) {
        return url.replaceFirst("/\\w+(\\?.*)?$", "/" + database);
    }

    void execute(String sql) throws SQLException {
        execute(url, sql);
    }

    private void execute(String where, String sql) throws SQLException {
        try (java.sql.Connection connection = java.sql.DriverManager.getConnection(where, username, password);
                java.sql.Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
