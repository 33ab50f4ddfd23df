package dev.residuum.web;

import dev.residuum.job.Settings;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.http.SessionCreationPolicy;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.firewall.RequestRejectedHandler;
import org.springframework.web.filter.CorsFilter;

/** Who may use the API. Without keys everyone is the same client; with them, each key's name owns what it makes. */
@Configuration(proxyBeanMethods = false)
class Access {
    /** The client of the present request. */
    static String owner() {
        Authentication client = SecurityContextHolder.getContext().getAuthentication();
        return client instanceof UsernamePasswordAuthenticationToken ? client.getName() : "";
    }

    @Bean
    SecurityFilterChain security(HttpSecurity http, Settings settings) {
        settings.apiKeys().forEach((name, key) -> {
            if (key.isBlank()) {
                throw new IllegalArgumentException(
                        "residuum.api-keys." + name + " is empty. Give it a long random key, or remove it.");
            }
        });
        boolean worker = settings.role() == Settings.Duty.WORKER;
        // No cookie ever authenticates, and a request from a foreign origin is refused, so there is nothing to forge.
        return http.csrf(csrf -> csrf.disable())
                .logout(logout -> logout.disable())
                .requestCache(cache -> cache.disable())
                .sessionManagement(session -> session.sessionCreationPolicy(SessionCreationPolicy.STATELESS))
                .cors(cors -> cors.disable())
                .addFilterAt(new BrowserGuard(settings), CorsFilter.class)
                .addFilterBefore(keyFilter(settings.apiKeys()), AnonymousAuthenticationFilter.class)
                .authorizeHttpRequests(rules -> {
                    if (worker) {
                        rules.requestMatchers("/api/**").denyAll();
                    } else if (!settings.apiKeys().isEmpty()) {
                        rules.requestMatchers("/api/**").authenticated();
                    }
                    rules.anyRequest().permitAll();
                })
                .exceptionHandling(replies -> replies.authenticationEntryPoint(
                                (request, response, fault) -> refuse(response, worker))
                        .accessDeniedHandler((request, response, fault) -> refuse(response, worker)))
                .build();
    }

    @Bean
    RequestRejectedHandler oddRequests() {
        return (request, response, fault) ->
                ContainerErrors.reply(HttpStatus.BAD_REQUEST.value()).send(response);
    }

    private static void refuse(HttpServletResponse response, boolean worker) throws IOException {
        if (worker) {
            ErrorReply.of(HttpStatus.NOT_FOUND, "This node only runs jobs. Use a node whose role is 'api' or 'all'.")
                    .send(response);
            return;
        }
        response.setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
        ErrorReply.of(
                        HttpStatus.UNAUTHORIZED,
                        "The API key is missing or wrong. Send it as 'Authorization: Bearer KEY'.")
                .send(response);
    }

    private static Filter keyFilter(Map<String, String> keys) {
        return (request, response, chain) -> {
            byte[] given = keys.isEmpty()
                    ? new byte[0]
                    : key((HttpServletRequest) request).getBytes(StandardCharsets.UTF_8);
            keys.forEach((name, key) -> {
                if (MessageDigest.isEqual(given, key.getBytes(StandardCharsets.UTF_8))) {
                    SecurityContextHolder.getContext()
                            .setAuthentication(
                                    UsernamePasswordAuthenticationToken.authenticated(name, null, List.of()));
                }
            });
            chain.doFilter(request, response);
        };
    }

    /** EventSource and a download link cannot send a header, so a GET or a HEAD may carry the key in its query. */
    private static String key(HttpServletRequest request) {
        String authorization = Objects.requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), "");
        if (authorization.regionMatches(true, 0, "Bearer ", 0, 7)) {
            return authorization.substring(7).strip();
        }
        String header = request.getHeader("X-API-Key");
        return Objects.requireNonNullElse(
                header == null && List.of("GET", "HEAD").contains(request.getMethod())
                        ? request.getParameter("access_token")
                        : header,
                "");
    }
}
