<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.rmrscope</groupId>
    <artifactId>rmrscope-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>rmrscope</artifactId>
  <name>rmrscope</name>
  <description>The agent and its command line, in one jar.</description>

  <dependencies>
    <!-- Optional, because the jar holds them: their libraries must not reach a user's class path. -->
    <dependency>
      <groupId>io.rmrscope</groupId>
      <artifactId>rmrscope-runtime</artifactId>
      <version>${project.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>io.rmrscope</groupId>
      <artifactId>rmrscope-cli</artifactId>
      <version>${project.version}</version>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>io.rmrscope</groupId>
      <artifactId>rmrscope-locks</artifactId>
      <version>${project.version}</version>
    </dependency>

    <dependency>
      <groupId>io.rmrscope</groupId>
      <artifactId>rmrscope-core</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.rmrscope</groupId>
      <artifactId>rmrscope-runtime</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.rmrscope</groupId>
      <artifactId>rmrscope-cli</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.h2database</groupId>
      <artifactId>h2</artifactId>
      <version>${h2.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
      <version>33.8.0-jre</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.github.ben-manes.caffeine</groupId>
      <artifactId>caffeine</artifactId>
      <version>${caffeine.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.zaxxer</groupId>
      <artifactId>HikariCP</artifactId>
      <version>7.1.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-pool2</artifactId>
      <version>2.13.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.tomcat</groupId>
      <artifactId>tomcat-jdbc</artifactId>
      <version>11.0.29</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.httpcomponents</groupId>
      <artifactId>httpclient</artifactId>
      <version>4.5.14</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.httpcomponents.client5</groupId>
      <artifactId>httpclient5</artifactId>
      <version>5.6.5</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-dbcp2</artifactId>
      <version>2.13.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.eclipse.jetty</groupId>
      <artifactId>jetty-util</artifactId>
      <version>12.1.15</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>ch.qos.logback</groupId>
      <artifactId>logback-classic</artifactId>
      <version>1.6.8</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <version>4.53.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.github.siom79.japicmp</groupId>
      <artifactId>japicmp</artifactId>
      <version>0.27.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.opentelemetry.proto</groupId>
      <artifactId>opentelemetry-proto</artifactId>
      <version>1.11.0-alpha</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>rmrscope</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- Step 2 replaces this jar. Left in place, it would feed stale classes to the next build. -->
          <forceCreation>true</forceCreation>
        </configuration>
      </plugin>
      <plugin>
        <!-- Each library's own licence and notice files. src/main/notices has the index, and the rest. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>licences</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>unpack-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <excludeGroupIds>io.rmrscope</excludeGroupIds>
              <includes>META-INF/**/*LICENSE*,META-INF/**/NOTICE*</includes>
              <useSubDirectoryPerArtifact>true</useSubDirectoryPerArtifact>
              <outputDirectory>${project.build.directory}/licences</outputDirectory>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- Step 1: merge the classes in use, and rename the probe into a package of java.base. -->
        <artifactId>maven-shade-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/merged.zip</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <minimizeJar>true</minimizeJar>
              <artifactSet>
                <excludes>
                  <exclude>codes.rafael.asmjdkbridge:*</exclude>
                </excludes>
              </artifactSet>
              <relocations>
                <relocation>
                  <pattern>io.rmrscope.probe.</pattern>
                  <shadedPattern>java.util.concurrent.locks.Rmrscope</shadedPattern>
                </relocation>
                <relocation>
                  <!-- Renames SLF4J's system properties: the usual ones are for the application's copy. -->
                  <pattern>slf4j.</pattern>
                  <shadedPattern>io.rmrscope.slf4j.</shadedPattern>
                </relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>module-info.class</exclude>
                    <exclude>**/package-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <exclude>META-INF/*LICENSE*</exclude>
                    <exclude>META-INF/*.kotlin_module</exclude>
                    <exclude>META-INF/NOTICE*</exclude>
                    <exclude>META-INF/maven/**</exclude>
                    <exclude>META-INF/native-image/**</exclude>
                    <exclude>META-INF/versions/**</exclude>
                  </excludes>
                </filter>
                <!-- Kept whole, with all that they refer to, because they load classes by name. -->
                <filter>
                  <artifact>io.rmrscope:rmrscope-*</artifact>
                  <includes>
                    <include>**</include>
                  </includes>
                </filter>
                <filter>
                  <artifact>com.fasterxml.jackson.core:jackson-databind</artifact>
                  <includes>
                    <include>**</include>
                  </includes>
                </filter>
                <filter>
                  <artifact>org.jline:*</artifact>
                  <includes>
                    <include>**</include>
                  </includes>
                </filter>
                <filter>
                  <!-- It only finds and opens class files. Methods that are never called refer to the rest. -->
                  <artifact>net.bytebuddy:byte-buddy-dep</artifact>
                  <includes>
                    <include>net/bytebuddy/ClassFileVersion*</include>
                    <include>net/bytebuddy/dynamic/ClassFileLocator.class</include>
                    <include>net/bytebuddy/dynamic/ClassFileLocator$Compound*</include>
                    <include>net/bytebuddy/dynamic/ClassFileLocator$ForClassLoader*</include>
                    <include>net/bytebuddy/dynamic/ClassFileLocator$ForFolder*</include>
                    <include>net/bytebuddy/dynamic/ClassFileLocator$ForJarFile*</include>
                    <include>net/bytebuddy/dynamic/ClassFileLocator$MultiReleaseAware*</include>
                    <include>net/bytebuddy/dynamic/ClassFileLocator$Resolution*</include>
                    <include>net/bytebuddy/dynamic/loading/ClassLoadingStrategy.class</include>
                    <include>net/bytebuddy/utility/AsmClassReader.class</include>
                    <include>net/bytebuddy/utility/AsmClassReader$Factory.class</include>
                    <include>net/bytebuddy/utility/AsmClassReader$ForAsm.class</include>
                    <include>net/bytebuddy/utility/OpenedClassReader*</include>
                    <include>net/bytebuddy/utility/StreamDrainer*</include>
                    <include>net/bytebuddy/utility/privilege/GetSystemPropertyAction*</include>
                  </includes>
                </filter>
                <filter>
                  <!-- Commons CSV uses only its base64. -->
                  <artifact>commons-codec:commons-codec</artifact>
                  <excludes>
                    <exclude>org/apache/commons/codec/digest/**</exclude>
                    <exclude>org/apache/commons/codec/language/**</exclude>
                  </excludes>
                </filter>
                <filter>
                  <artifact>org.webjars.npm:echarts</artifact>
                  <includes>
                    <include>**/dist/echarts.common.min.js</include>
                    <include>**/LICENSE*</include>
                    <include>**/NOTICE</include>
                  </includes>
                </filter>
                <filter>
                  <artifact>org.webjars.npm:d3-hierarchy</artifact>
                  <includes>
                    <include>**/dist/d3-hierarchy.min.js</include>
                    <include>**/LICENSE</include>
                  </includes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer" />
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <!-- Step 2: hide all but the entry package from the class path. See docs/architecture.md. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>agent-jar</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete file="${project.build.directory}/rmrscope.jar" quiet="true" />
                <delete dir="${project.build.directory}/private" quiet="true" />
                <unzip src="${project.build.directory}/merged.zip" dest="${project.build.directory}/private">
                  <patternset excludes="io/rmrscope/entry/**" />
                  <globmapper from="*" to="*.data" />
                </unzip>
                <jar destfile="${project.build.directory}/rmrscope.jar" filesonly="true">
                  <manifest>
                    <attribute name="Main-Class" value="io.rmrscope.entry.Entry" />
                    <attribute name="Premain-Class" value="io.rmrscope.entry.Entry" />
                    <attribute name="Agent-Class" value="io.rmrscope.entry.Entry" />
                    <attribute name="Can-Retransform-Classes" value="true" />
                    <attribute name="Implementation-Title" value="rmrscope" />
                    <attribute name="Implementation-Version" value="${project.version}" />
                  </manifest>
                  <zipfileset src="${project.build.directory}/merged.zip" includes="io/rmrscope/entry/*" />
                  <zipfileset dir="${project.build.directory}/private" prefix="rmrscope-private" />
                  <zipfileset dir="${project.basedir}/src/main/notices" prefix="META-INF" />
                  <mappedresources>
                    <fileset dir="${project.build.directory}/licences" />
                    <regexpmapper from="^([^/]+)-jar/.*/([^/]+)$" to="META-INF/licenses/\1/\2" handledirsep="true" />
                  </mappedresources>
                </jar>
                <!-- It is the main artifact. Release 0.1.0 had it under this classifier only. -->
                <attachartifact file="${project.build.directory}/rmrscope.jar" classifier="agent" type="jar" />
              </target>
            </configuration>
          </execution>
          <execution>
            <!-- The sources and the test support of the four modules, under this artifact's name. -->
            <id>gathered-jars</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <property name="sources" value="${project.build.directory}/rmrscope-sources.jar" />
                <property name="tests" value="${project.build.directory}/rmrscope-tests.jar" />
                <delete file="${sources}" quiet="true" />
                <delete file="${tests}" quiet="true" />
                <jar destfile="${sources}" duplicate="preserve">
                  <multirootfileset basedirs="src/main/java,probe/src/main/java,core/src/main/java,runtime/src/main/java,cli/src/main/java" type="file" />
                  <multirootfileset basedirs="core/src/main/resources,core/src/main/filtered,runtime/src/main/resources,cli/src/main/resources" type="file" />
                </jar>
                <jar destfile="${tests}" duplicate="preserve">
                  <zipfileset src="${io.rmrscope:rmrscope-core:test-jar:tests}" includes="io/rmrscope/testing/*" />
                  <zipfileset src="${io.rmrscope:rmrscope-cli:test-jar:tests}" includes="io/rmrscope/testing/*" />
                </jar>
                <attachartifact file="${sources}" classifier="sources" type="jar" />
                <attachartifact file="${tests}" classifier="tests" type="jar" />
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <sourcepath>src/main/java:probe/src/main/java:core/src/main/java:runtime/src/main/java:cli/src/main/java</sourcepath>
          <additionalOptions>
            <option>--add-exports=java.base/jdk.internal.access=ALL-UNNAMED</option>
            <option>--add-exports=java.base/jdk.internal.misc=ALL-UNNAMED</option>
            <option>--add-exports=java.base/jdk.internal.vm.annotation=ALL-UNNAMED</option>
          </additionalOptions>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>stress</id>
      <build>
        <plugins>
          <plugin>
            <!-- The JDK's tests are written for JUnit 4, which stays off this module's class path. -->
            <artifactId>maven-dependency-plugin</artifactId>
            <executions>
              <execution>
                <id>junit-for-jdk-tests</id>
                <phase>pre-integration-test</phase>
                <goals>
                  <goal>copy</goal>
                </goals>
                <configuration>
                  <artifactItems>
                    <artifactItem>
                      <groupId>junit</groupId>
                      <artifactId>junit</artifactId>
                      <version>4.13.2</version>
                    </artifactItem>
                  </artifactItems>
                  <outputDirectory>${project.build.directory}/jdk-tests</outputDirectory>
                  <stripVersion>true</stripVersion>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
