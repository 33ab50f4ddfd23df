package dev.residuum.web;

import dev.residuum.core.kernel.Kernels;
import dev.residuum.core.kernel.Parallel;
import dev.residuum.job.Settings;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.util.List;
import org.apache.catalina.Lifecycle;
import org.apache.catalina.core.StandardHost;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.actuate.info.InfoContributor;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.boot.tomcat.TomcatContextCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;
import org.springframework.http.MediaType;
import org.springframework.web.HttpMediaTypeNotAcceptableException;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.ViewControllerRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Sets the server up, and says at the start what an operator should know. */
@Configuration(proxyBeanMethods = false)
class ServerConfiguration implements WebMvcConfigurer {
    private static final Logger LOG = LoggerFactory.getLogger(ServerConfiguration.class);

    /** curl calls every body a form, and the container would consume it as one. */
    @Bean
    TomcatConnectorCustomizer bodiesAreNeverForms() {
        return connector -> connector.setParseBodyMethods("");
    }

    /** A client that asks before it sends a large body is refused before it does. */
    @Bean
    TomcatConnectorCustomizer bodiesAreAskedForWhenRead() {
        return connector -> connector.setProperty("continueResponseTiming", "onRead");
    }

    @Bean
    TomcatContextCustomizer errorsAreProblems() {
        return context -> {
            StandardHost host = (StandardHost) context.getParent();
            host.setErrorReportValveClass(ContainerErrors.class.getName());
            // The valve that is added last reports first, and Spring Boot adds its own before the host starts.
            host.addLifecycleListener(event -> {
                if (event.getType().equals(Lifecycle.BEFORE_START_EVENT)) {
                    host.getPipeline().addValve(new ContainerErrors());
                }
            });
        };
    }

    /** A POST always answers in JSON, so a client that cannot take it is refused before anything is made. */
    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(new HandlerInterceptor() {
            @Override
            public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler)
                    throws HttpMediaTypeNotAcceptableException {
                if (request.getMethod().equals("POST") && !Requests.acceptsJson(request)) {
                    throw new HttpMediaTypeNotAcceptableException(List.of(MediaType.APPLICATION_JSON));
                }
                return true;
            }
        });
    }

    @Bean
    InfoContributor solverInfo() {
        return info -> info.withDetail("kernels", Kernels.BEST.name())
                .withDetail("cores", Parallel.THREADS)
                .withDetail("java", Runtime.version().toString());
    }

    @Override
    public void addViewControllers(ViewControllerRegistry registry) {
        registry.addRedirectViewController("/swagger-ui", "/swagger-ui/index.html");
    }

    @EventListener
    void announce(ApplicationReadyEvent event) throws IOException {
        LOG.info("Solving with {} kernels on {} core(s)", Kernels.BEST.name(), Parallel.THREADS);
        if (Kernels.BEST.name().equals("scalar")) {
            LOG.warn("The scalar kernels are slower. Start Java with --add-modules=jdk.incubator.vector.");
        }
        String address = event.getApplicationContext().getEnvironment().getProperty("server.address", "");
        if ((address.isEmpty() || !InetAddress.getAllByName(address)[0].isLoopbackAddress())
                && event.getApplicationContext()
                        .getBean(Settings.class)
                        .apiKeys()
                        .isEmpty()) {
            LOG.warn(
                    "Listening beyond loopback without API keys: anyone who can reach this port can run, read and delete jobs. Set residuum.api-keys.NAME.");
        }
    }
}
