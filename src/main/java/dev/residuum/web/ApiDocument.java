package dev.residuum.web;

import static java.util.Objects.requireNonNull;

import dev.residuum.core.plan.Summary;
import dev.residuum.format.Uploads;
import dev.residuum.format.result.ResultFormat;
import dev.residuum.job.Convergence;
import dev.residuum.job.Datasets;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.info.Info;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.parameters.RequestBody;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.security.SecurityRequirement;
import io.swagger.v3.oas.models.security.SecurityScheme;
import io.swagger.v3.oas.models.servers.Server;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/** Completes the OpenAPI document with what cannot be read off the controllers. */
@Component
class ApiDocument implements OpenApiCustomizer {
    private static final List<Class<?>> REPLIES = List.of(
            Job.class,
            Job.Progress.class,
            Job.Links.class,
            Summary.class,
            Summary.FieldSummary.class,
            Summary.ErrorNorms.class,
            JobController.JobPage.class,
            Residual.class,
            HistoryController.Residuals.class,
            ResultController.Probe.class,
            StudyController.Study.class,
            Convergence.class,
            Datasets.Upload.class,
            Uploads.DatasetVariable.class,
            Uploads.Span.class,
            CatalogueController.MethodView.class,
            CatalogueController.Methods.class,
            CatalogueController.Example.class,
            CatalogueController.Examples.class,
            CatalogueController.PlanView.class);

    private final CatalogueController catalogue;

    ApiDocument(CatalogueController catalogue) {
        this.catalogue = catalogue;
    }

    @Override
    public void customise(OpenAPI api) {
        api.info(new Info()
                .title("Residuum")
                .version("1")
                .description("Solves partial differential equations on structured grids."));
        api.servers(List.of(new Server().url("/").description("This service")));
        api.security(List.of(new SecurityRequirement(), new SecurityRequirement().addList("apiKey")));
        api.getComponents()
                .addSecuritySchemes(
                        "apiKey",
                        new SecurityScheme()
                                .type(SecurityScheme.Type.HTTP)
                                .scheme("bearer")
                                .description("Needed only if the service has keys"));
        api.getComponents().getSchemas().remove("JsonNode");
        ProblemSchemas.addTo(api.getComponents());
        REPLIES.forEach(reply -> markRequired(api, reply));
        api.getComponents()
                .addResponses(
                        "Error",
                        new ApiResponse()
                                .description("What is wrong, and where")
                                .content(content("application/problem+json", Schemas.ref("ErrorReply"))));
        api.getPaths()
                .forEach((path, item) -> item.readOperations()
                        .forEach(operation -> complete(operation.tags(List.of(path.split("/", -1)[3])))));
    }

    /** A component that cannot be null is always sent. */
    private static void markRequired(OpenAPI api, Class<?> reply) {
        io.swagger.v3.oas.annotations.media.Schema named =
                reply.getAnnotation(io.swagger.v3.oas.annotations.media.Schema.class);
        Schema<?> schema = requireNonNull(
                api.getComponents().getSchemas().get(named != null ? named.name() : reply.getSimpleName()));
        schema.setRequired(Arrays.stream(reply.getRecordComponents())
                .filter(component -> !component.getAnnotatedType().isAnnotationPresent(Nullable.class))
                .map(RecordComponent::getName)
                .toList());
        if (reply == ResultController.Probe.class) {
            schema.addProperty("fields", Schemas.map(Schemas.of("number|null")));
        }
    }

    private void complete(Operation operation) {
        ApiResponse success = operation.getResponses().get("200");
        switch (operation.getOperationId()) {
            case "submitJob", "planProblem" -> {
                Content problem = content("application/json", Schemas.ref("Problem"));
                problem.values()
                        .forEach(type -> type.setExample(
                                JsonMapper.shared().treeToValue(catalogue.getExample("duct"), Object.class)));
                operation.requestBody(new RequestBody().required(true).content(problem));
            }
            case "submitStudy" ->
                operation.requestBody(new RequestBody()
                        .required(true)
                        .content(content("application/json", Schemas.ref("StudyRequest"))));
            case "addDataset" ->
                operation.requestBody(new RequestBody()
                        .required(true)
                        .content(content("application/octet-stream", binary())
                                .addMediaType(
                                        "multipart/form-data",
                                        new MediaType()
                                                .schema(Schemas.object()
                                                        .need("file", binary())
                                                        .end()))));
            case "getProblem", "getExample" ->
                requireNonNull(success).content(content("application/json", Schemas.ref("Problem")));
            case "getGauges" ->
                requireNonNull(success)
                        .content(content("application/json", Schemas.ref("Gauges"))
                                .addMediaType("text/csv", new MediaType().schema(Schemas.of("string"))));
            case "getResult" -> {
                Content formats = new Content();
                EnumSet.allOf(ResultFormat.class)
                        .forEach(format -> formats.addMediaType(
                                format.mediaType(),
                                new MediaType()
                                        .schema(format == ResultFormat.JSON ? Schemas.ref("Result") : binary())));
                requireNonNull(success).content(formats);
                operation.getParameters().stream()
                        .filter(parameter -> parameter.getName().equals("format"))
                        .forEach(parameter -> parameter.setSchema(Schemas.names(ResultFormat.class)));
            }
            default -> {}
        }
        List.of("4XX", "5XX")
                .forEach(codes -> operation
                        .getResponses()
                        .addApiResponse(codes, new ApiResponse().$ref("#/components/responses/Error")));
    }

    private static Schema<Object> binary() {
        Schema<Object> schema = Schemas.of("string");
        schema.setFormat("binary");
        return schema;
    }

    private static Content content(String type, Schema<Object> schema) {
        return new Content().addMediaType(type, new MediaType().schema(schema));
    }
}
