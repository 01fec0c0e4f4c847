package dev.sigscan.daemon.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses DAEMON =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.sigscan.daemon");

  @Test
  void packagesHaveNoCycles() {
    slices().matching("dev.sigscan.daemon.internal.(*)..").should().beFreeOfCycles().check(DAEMON);
    slices().matching("dev.sigscan.daemon.internal.(**)").should().beFreeOfCycles().check(DAEMON);
  }

  @Test
  void theServiceKnowsNoFrontDoor() {
    noClasses()
        .that()
        .resideInAnyPackage("..service..", "..files..", "..linux..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("..protocol..", "..cli..", "..internal.watch..", "io.netty..")
        .check(DAEMON);
  }

  @Test
  void theDaemonUsesOnlyThePublicApiOfTheLibrary() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.sigscan.internal..")
        .check(DAEMON);
  }

  @Test
  void noTwoClassesOfLibraryAndDaemonShareAName() {
    JavaClasses all =
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.sigscan");
    assertThat(
            all.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info")))
        .contains("Scanner", "Daemon")
        .doesNotHaveDuplicates();
  }
}
