package io.rmrscope.agent;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.rmrscope.probe.LockProbes;
import org.junit.jupiter.api.Test;

class ProbeInstallerTest {
  @Test
  void installsEveryClassOfTheProbe() {
    assertThat(
            new ClassFileImporter()
                    .importUrl(LockProbes.class.getProtectionDomain().getCodeSource().getLocation())
                    .stream()
                    .map(type -> type.getName().replace("io.rmrscope.probe.", "")))
        .filteredOn(name -> !name.equals("Definer") && !name.equals("package-info"))
        .containsExactlyInAnyOrderElementsOf(ProbeInstaller.CLASSES);
  }
}
