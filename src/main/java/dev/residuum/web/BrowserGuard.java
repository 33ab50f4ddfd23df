package dev.residuum.web;

import dev.residuum.core.formula.Names;
import dev.residuum.job.Settings;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.util.PatternMatchUtils;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.cors.CorsUtils;
import org.springframework.web.cors.DefaultCorsProcessor;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Keeps foreign pages from using a visitor's browser against the service: from another origin, or from a name of their own
 * that they have pointed at its address (DNS rebinding). Other clients are not concerned.
 */
final class BrowserGuard extends OncePerRequestFilter {
    /** Names that no stranger's DNS answers for: loopback's, and addresses. */
    private static final Pattern UNREBINDABLE =
            Pattern.compile("(.+\\.)?localhost|[0-9]+(\\.[0-9]+){3}|\\[[0-9a-f:.]+]");

    private static final List<String> METHODS = List.of("GET", "HEAD", "POST", "DELETE");

    private final Settings settings;
    private final CorsConfiguration cors;

    BrowserGuard(Settings settings) {
        this.settings = settings;
        cors = new CorsConfiguration().setAllowedOriginPatterns(settings.corsOrigins());
        cors.setAllowedMethods(METHODS);
        cors.addAllowedHeader(CorsConfiguration.ALL);
        cors.setExposedHeaders(List.of(
                HttpHeaders.LOCATION, HttpHeaders.ETAG, HttpHeaders.CONTENT_DISPOSITION, HttpHeaders.RETRY_AFTER));
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        String preflighted = request.getHeader(HttpHeaders.ACCESS_CONTROL_REQUEST_METHOD);
        boolean foreign = origin != null && !isOwn(origin, request);
        if (foreign && cors.checkOrigin(origin) == null) {
            refuse(
                    response,
                    "Pages from '" + Names.shorten(String.valueOf(origin))
                            + "' may not call this service. Add that origin to residuum.cors-origins or, behind a proxy, pass on Host and X-Forwarded-Proto.");
        } else if (foreign && !METHODS.contains(Objects.requireNonNullElse(preflighted, request.getMethod()))) {
            refuse(response, "Other origins may use only " + String.join(", ", METHODS) + ".");
        } else if (foreign) {
            if (new DefaultCorsProcessor().processRequest(cors, request, response)
                    && !CorsUtils.isPreFlightRequest(request)) {
                chain.doFilter(request, response);
            }
        } else if (settings.apiKeys().isEmpty()
                && !isWanted(request.getServerName())
                && isBrowser(request)
                && !cameOverTls(request)) {
            refuse(
                    response,
                    "Without API keys, a browser may not use this service under the name '"
                            + Names.shorten(request.getServerName())
                            + "'. Open it as localhost or by its address, or add the name to residuum.allowed-hosts.");
        } else {
            response.addHeader(HttpHeaders.VARY, HttpHeaders.ORIGIN);
            chain.doFilter(request, response);
        }
    }

    private static void refuse(HttpServletResponse response, String why) throws IOException {
        ErrorReply.of(HttpStatus.FORBIDDEN, why).send(response);
    }

    /** Whether an origin is the service's own, as the client sees it. Another origin's page cannot set a proxy's headers without leave. */
    private static boolean isOwn(String origin, HttpServletRequest request) {
        String host = forwarded(request, "Host", String.valueOf(request.getHeader(HttpHeaders.HOST)));
        String scheme = forwarded(request, "Proto", request.getScheme());
        String port = forwarded(request, "Port", "");
        return Stream.of(host, host + ":" + port)
                .anyMatch(authority ->
                        withoutDefaultPort(scheme + "://" + authority).equalsIgnoreCase(withoutDefaultPort(origin)));
    }

    private static String withoutDefaultPort(String origin) {
        return origin.replaceFirst(origin.startsWith("https:") ? ":443$" : ":80$", "");
    }

    /** What the outermost proxy reports, in X-Forwarded-* or in the Forwarded header of RFC 7239. */
    private static String forwarded(HttpServletRequest request, String what, String otherwise) {
        String own = request.getHeader("X-Forwarded-" + what);
        if (own != null) {
            return own.split(",", -1)[0].strip();
        }
        Matcher standard = Pattern.compile("(?i)^(?:[^,]*;)? *" + what + "=\"?([^\";,]+)")
                .matcher(Objects.requireNonNullElse(request.getHeader("Forwarded"), ""));
        return standard.find() ? standard.group(1).strip() : otherwise;
    }

    private boolean isWanted(String name) {
        String host = name.toLowerCase(Locale.ROOT).replaceFirst("\\.$", "");
        return UNREBINDABLE.matcher(host).matches()
                || settings.allowedHosts().stream()
                        .anyMatch(allowed -> PatternMatchUtils.simpleMatchIgnoreCase(allowed, host));
    }

    /**
     * A page can change its User-Agent and drop its Referer, but a browser always sends Accept-Language. Node's fetch sends that
     * too, with a Sec-Fetch-Mode that no page can set and no browser sends alone. PowerShell calls itself Mozilla.
     */
    private static boolean isBrowser(HttpServletRequest request) {
        String agent = String.valueOf(request.getHeader(HttpHeaders.USER_AGENT));
        String language = request.getHeader(HttpHeaders.ACCEPT_LANGUAGE);
        return Stream.of(HttpHeaders.ORIGIN, HttpHeaders.REFERER, "Sec-Fetch-Site")
                        .anyMatch(header -> request.getHeader(header) != null)
                || (agent.startsWith("Mozilla/") && !agent.contains("PowerShell/"))
                || (language != null && !(language.equals("*") && request.getHeader("Sec-Fetch-Mode") != null));
    }

    /**
     * A certificate proves the name, so a page that came over TLS was not rebound. A page can claim X-Forwarded-Proto, but cannot
     * forge its Origin, nor the Sec-Fetch-Site that a browser sends to a name only over TLS.
     */
    private static boolean cameOverTls(HttpServletRequest request) {
        return forwarded(request, "Proto", request.getScheme()).equals("https")
                && (request.getHeader(HttpHeaders.ORIGIN) != null || request.getHeader("Sec-Fetch-Site") != null);
    }
}
