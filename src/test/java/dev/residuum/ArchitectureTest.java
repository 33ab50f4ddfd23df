package dev.residuum;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses MAIN = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.residuum");
    private static final List<String> LAYERS = Stream.of(
                    "core.kernel",
                    "core.formula",
                    "core.grid",
                    "core.linear",
                    "core.nonlinear",
                    "core.problem",
                    "core.equation",
                    "core.discretization",
                    "core.time",
                    "core.plan",
                    "format",
                    "job",
                    "web")
            .map(name -> "dev.residuum." + name + "..")
            .toList();

    @Test
    void aPackageImportsOnlyFromThoseAboveIt() {
        for (int layer = 0; layer < LAYERS.size() - 1; layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(LAYERS.get(layer))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(LAYERS.subList(layer + 1, LAYERS.size()).toArray(String[]::new))
                    .check(MAIN);
        }
    }

    @Test
    void theCoreKnowsNothingOfSpringJdbcHttpOrJson() {
        noClasses()
                .that()
                .resideInAPackage("dev.residuum.core..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.springframework..",
                        "java.sql..",
                        "java.net..",
                        "jakarta..",
                        "tools.jackson..",
                        "com.fasterxml..",
                        "io.swagger..")
                .check(MAIN);
    }

    @Test
    void onlyKernelsUseTheVectorModule() {
        noClasses()
                .that()
                .resideOutsideOfPackage("..core.kernel")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("jdk.incubator..")
                .check(MAIN);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(MAIN.stream()
                        .filter(type -> !type.getPackage().isAnnotatedWith(NullMarked.class))
                        .map(type -> type.getPackageName()))
                .isEmpty();
    }
}
