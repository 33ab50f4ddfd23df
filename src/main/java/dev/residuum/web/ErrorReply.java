package dev.residuum.web;

import dev.residuum.core.problem.Fault;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import tools.jackson.databind.json.JsonMapper;

/** An error in the form of RFC 9457, with every fault and its place. */
public record ErrorReply(String type, String title, int status, String detail, List<Fault> errors) {
    static ErrorReply of(HttpStatus status, String detail) {
        return of(status, List.of(new Fault("", detail)));
    }

    static ErrorReply of(HttpStatus status, List<Fault> faults) {
        String detail = faults.size() == 1
                ? faults.get(0).message()
                : "The request has " + faults.size() + " faults, which 'errors' lists.";
        return new ErrorReply("about:blank", status.getReasonPhrase(), status.value(), detail, faults);
    }

    /** Replaces whatever the response has been given so far; one that is already on its way is left. */
    void send(HttpServletResponse response) throws IOException {
        if (response.isCommitted()) {
            return;
        }
        response.resetBuffer();
        response.setStatus(status);
        response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
        if (status == HttpStatus.TOO_MANY_REQUESTS.value() || status == HttpStatus.SERVICE_UNAVAILABLE.value()) {
            response.setHeader(HttpHeaders.RETRY_AFTER, "5");
        }
        byte[] body = toBytes();
        response.setContentLength(body.length);
        response.getOutputStream().write(body);
    }

    private byte[] toBytes() {
        return JsonMapper.shared().writeValueAsBytes(this);
    }
}
