package io.rmrscope;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.rmrscope.agent.Agent;
import io.rmrscope.cli.Main;
import io.rmrscope.entry.Entry;
import io.rmrscope.locks.Locks;
import io.rmrscope.probe.LockProbes;
import io.rmrscope.report.Report;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Packages follow class loaders, and data flows one way. */
class ArchitectureTest {
  private static final JavaClasses AGENT =
      new ClassFileImporter()
          .importUrls(
              Stream.of(
                      Entry.class,
                      LockProbes.class,
                      Report.class,
                      Agent.class,
                      Main.class,
                      Locks.class)
                  .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
                  .toList());

  @Test
  void noPackagesFormACycle() {
    slices().matching("io.rmrscope.(**)").should().beFreeOfCycles().check(AGENT);
  }

  @Test
  void noTwoClassesShareAName() {
    assertThat(AGENT.stream().filter(JavaClass::isTopLevelClass).map(JavaClass::getSimpleName))
        .filteredOn(name -> !name.equals("package-info") && !name.equals("module-info"))
        .hasSizeGreaterThan(200)
        .doesNotHaveDuplicates();
  }

  @Test
  void theEntryAndTheProbeNeedOnlyTheJdk() {
    for (String layer : new String[] {"io.rmrscope.entry", "io.rmrscope.probe"}) {
      classes()
          .that()
          .resideInAPackage(layer)
          .should()
          .onlyDependOnClassesThat()
          .resideInAnyPackage(layer, "java..", "jdk.internal..", "org.jspecify..", "")
          .check(AGENT);
    }
  }

  @Test
  void measuringKnowsNothingOfTheOutputs() {
    noClasses()
        .that()
        .resideInAnyPackage("..weave", "..bytecode", "..naming", "..record")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "..rmrscope.agent", "..publish", "..rmrscope.metrics", "..page", "..cli")
        .check(AGENT);
  }

  @Test
  void theOutputsSeeOnlyReports() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "..report", "..publish", "..metrics", "..page", "..findings", "..compare")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("io.rmrscope.probe", "io.rmrscope.weave", "io.rmrscope.record")
        .check(AGENT);
  }
}
