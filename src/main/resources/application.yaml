server:
  address: 127.0.0.1
  tomcat.threads.max: 1200  # a waiting client holds a thread; see residuum.limits.listeners
  tomcat.max-swallow-size: -1  # most clients read a refusal only after they have sent the whole body
  tomcat.use-relative-redirects: true  # right behind any proxy
spring:
  task.scheduling.pool.size: 5  # one for each periodic task, so that none delays the heartbeats
  application.name: residuum
  main.banner-mode: "off"
  lifecycle.timeout-per-shutdown-phase: 5s
  servlet.multipart.enabled: false
  mvc:
    formcontent.filter.enabled: false
    servlet.load-on-startup: 1
  jackson.default-property-inclusion: non_null
  autoconfigure.exclude:
    - org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration
    - org.springframework.boot.webmvc.autoconfigure.error.ErrorMvcAutoConfiguration  # see ContainerErrors
management:
  endpoints.web.exposure.include: health, info, prometheus
  health.diskspace.enabled: false
  observations.enable.spring.security: false
springdoc:
  writer-with-order-by-keys: true
  paths-to-match: /api/**
  default-produces-media-type: application/json
  override-with-generic-response: false
  api-docs.enabled: true
  swagger-ui:
    enabled: true
    disable-swagger-default-url: true
logging.level:
  org.flywaydb: warn
  org.springdoc: error
  io.jhdf: "off"  # it logs the names within users' files
