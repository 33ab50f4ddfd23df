package dev.residuum.web;

import java.io.IOException;
import java.util.Objects;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;

/** Answers in the API's own form what the container refuses before any controller sees it. */
final class ContainerErrors extends ErrorReportValve {
    static ErrorReply reply(int code) {
        HttpStatus status = Objects.requireNonNullElse(HttpStatus.resolve(code), HttpStatus.INTERNAL_SERVER_ERROR);
        return ErrorReply.of(
                status,
                switch (status) {
                    case BAD_REQUEST ->
                        "The request's method, path or headers cannot be read. A path has no ';', '//', '..' or encoded slash, other odd characters are percent-encoded, and the headers stay under 8 KB.";
                    case INTERNAL_SERVER_ERROR -> "The service met a fault of its own, which is in its log.";
                    default -> "The service does not take this request. The routes are listed at /swagger-ui.html.";
                });
    }

    @Override
    protected void report(Request request, Response response, @Nullable Throwable fault) {
        if (response.getStatus() < 400 || response.getContentWritten() > 0 || !response.setErrorReported()) {
            return;
        }
        try {
            response.resetBuffer(true);
            reply(response.getStatus()).send(response);
            response.finishResponse();
        } catch (IOException | IllegalStateException gone) {
            LoggerFactory.getLogger(ContainerErrors.class).debug("An error could not be sent", gone);
        }
    }
}
