<?xml version="1.0" encoding="UTF-8"?>
<!-- A user's project. InstallIT gives it the version and the repository. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>com.acme</groupId>
  <artifactId>outside</artifactId>
  <version>1.0</version>

  <properties>
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
  </properties>

  <repositories>
    <repository>
      <id>rmrscope</id>
      <url>${rmrscope.repository}</url>
    </repository>
  </repositories>

  <dependencies>
    <dependency>
      <groupId>io.rmrscope</groupId>
      <artifactId>rmrscope</artifactId>
      <version>${rmrscope.version}</version>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>io.rmrscope</groupId>
      <artifactId>rmrscope-locks</artifactId>
      <version>${rmrscope.version}</version>
    </dependency>
    <dependency>
      <groupId>io.rmrscope</groupId>
      <artifactId>rmrscope-micrometer</artifactId>
      <version>${rmrscope.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.5.0</version>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <executions>
          <execution>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/classpath</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
