package dev.sigscan;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each package may use only those before it. */
  private static final List<String> LAYERS =
      List.of(
          "text",
          "report",
          "store",
          "content",
          "automaton",
          "regex",
          "filetype",
          "executable",
          "module",
          "normalize",
          "format",
          "signature",
          "index",
          "match",
          "load",
          "review",
          "sample",
          "scan");

  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.sigscan");

  @Test
  void importsPointOneWay() {
    slices().matching("dev.sigscan.internal.(*)..").should().beFreeOfCycles().check(CORE);
    String[] packages =
        LAYERS.stream().map(name -> "dev.sigscan.internal." + name + "..").toArray(String[]::new);
    for (int i = 1; i < packages.length; i++) {
      noClasses()
          .that()
          .resideInAPackage(packages[i - 1])
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(Arrays.copyOfRange(packages, i, packages.length))
          .allowEmptyShould(true)
          .check(CORE);
    }
  }

  @Test
  void theLibraryHasNoSocketsAndNoPools() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .haveNameMatching("io\\.netty\\..*|java\\..*Socket.*|java\\.util\\.concurrent\\.Executors")
        .allowEmptyShould(true)
        .check(CORE);
  }
}
