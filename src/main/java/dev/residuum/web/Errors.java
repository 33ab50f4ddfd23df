package dev.residuum.web;

import dev.residuum.core.formula.Names;
import dev.residuum.core.problem.Fault;
import dev.residuum.core.problem.InvalidProblemException;
import dev.residuum.format.FormatException;
import dev.residuum.format.TooLargeException;
import dev.residuum.job.Causes;
import dev.residuum.job.Refusal;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.transaction.TransactionException;
import org.springframework.validation.BindException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.util.DisconnectedClientHelper;

/** Turns everything that can go wrong in a request into a reply that says what to do. */
@RestControllerAdvice
class Errors {
    private static final Logger LOG = LoggerFactory.getLogger(Errors.class);

    @ExceptionHandler(Exception.class)
    void reply(Exception fault, HttpServletResponse response) throws Exception {
        if (fault instanceof IOException
                && !Causes.isOutage(fault)
                && DisconnectedClientHelper.isClientDisconnectedException(fault)) {
            return;
        }
        // The container then breaks the connection, so that half of a download is not taken for the whole.
        if (response.isCommitted()
                && !String.valueOf(response.getContentType()).startsWith(MediaType.TEXT_EVENT_STREAM_VALUE)) {
            throw fault;
        }
        if (fault instanceof ErrorResponse standard) {
            standard.getHeaders().forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
        }
        describe(fault).send(response);
    }

    private static ErrorReply describe(Exception fault) {
        String message = String.valueOf(fault.getMessage());
        if (fault instanceof InvalidProblemException invalid) {
            return ErrorReply.of(HttpStatus.UNPROCESSABLE_CONTENT, invalid.faults());
        }
        if (fault instanceof FormatException) {
            return ErrorReply.of(HttpStatus.BAD_REQUEST, message);
        }
        if (fault instanceof Refusal refusal) {
            return ErrorReply.of(
                    switch (refusal.kind()) {
                        case NOT_FOUND -> HttpStatus.NOT_FOUND;
                        case NOT_READY -> HttpStatus.CONFLICT;
                        case TOO_LARGE -> HttpStatus.CONTENT_TOO_LARGE;
                        case NO_ROOM -> HttpStatus.INSUFFICIENT_STORAGE;
                        case BUSY -> HttpStatus.TOO_MANY_REQUESTS;
                    },
                    refusal.faults());
        }
        if (fault instanceof TooLargeException) {
            return ErrorReply.of(HttpStatus.CONTENT_TOO_LARGE, message);
        }
        if (fault instanceof MethodArgumentTypeMismatchException mismatch) {
            return ErrorReply.of(
                    HttpStatus.UNPROCESSABLE_CONTENT, List.of(notANumber(mismatch.getName(), mismatch.getValue())));
        }
        if (fault instanceof BindException unbound) {
            return ErrorReply.of(
                    HttpStatus.UNPROCESSABLE_CONTENT,
                    unbound.getFieldErrors().stream()
                            .map(error -> notANumber(error.getField(), error.getRejectedValue()))
                            .toList());
        }
        if (fault instanceof InvalidMediaTypeException || fault instanceof InvalidParameterException) {
            return ErrorReply.of(
                    HttpStatus.BAD_REQUEST,
                    "A header or the query cannot be read. Check Accept, Content-Type and the percent signs.");
        }
        if (fault instanceof ErrorResponse standard) {
            HttpStatus status = HttpStatus.valueOf(standard.getStatusCode().value());
            return ErrorReply.of(
                    status,
                    status == HttpStatus.NOT_FOUND
                            ? "There is no such route. The routes are listed at /swagger-ui.html."
                            : String.valueOf(standard.getBody().getDetail()));
        }
        if (fault instanceof NoSuchFileException
                || (fault instanceof UncheckedIOException && fault.getCause() instanceof NoSuchFileException)) {
            return ErrorReply.of(HttpStatus.NOT_FOUND, "The result has just been removed.");
        }
        if (fault instanceof DataAccessException
                || fault instanceof TransactionException
                || fault instanceof IOException
                || fault instanceof UncheckedIOException
                || fault.getCause() instanceof OutOfMemoryError) {
            LOG.warn("A request was refused for want of the database, the disk or memory: {}", Causes.describe(fault));
            return ErrorReply.of(
                    HttpStatus.SERVICE_UNAVAILABLE,
                    "The service cannot use its database, storage or memory just now. Try again shortly; an Idempotency-Key makes that safe.");
        }
        LOG.error("A request met a fault in the service", fault);
        return ErrorReply.of(
                HttpStatus.INTERNAL_SERVER_ERROR, "The service met a fault of its own, which is in its log.");
    }

    private static Fault notANumber(String name, @Nullable Object value) {
        return new Fault(
                "/" + name,
                "'" + Names.shorten(String.valueOf(value)) + "' is not the kind of number that '" + name
                        + "' takes. Write it as 3, or as 0.5 where fractions make sense.");
    }
}
