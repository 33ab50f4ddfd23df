FROM maven:3.9-eclipse-temurin-25 AS build
WORKDIR /build
COPY pom.xml .
COPY .mvn .mvn
COPY src src
RUN mvn --batch-mode --quiet -Dmaven.test.skip=true package

FROM eclipse-temurin:25-jre
RUN useradd --system --uid 10001 residuum && install -d -o residuum /data
COPY --from=build /build/target/residuum.jar /residuum.jar
USER residuum
# Within a container, loopback would be reachable by nobody; publish the port as narrowly as you need.
ENV SERVER_ADDRESS=0.0.0.0 RESIDUUM_DATADIR=/data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8080 && printf 'GET /actuator/health HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200'"]
ENTRYPOINT ["java", "--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED", "-XX:+UseTransparentHugePages", "-XX:MaxRAMPercentage=75", "-jar", "/residuum.jar"]
