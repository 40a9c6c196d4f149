<configuration>
  <appender name="file" class="ch.qos.logback.core.FileAppender">
    <file>${access.log}</file>
    <append>false</append>
    <encoder>
      <pattern>%date %-5level [%thread] %logger{36} - %msg%n</pattern>
    </encoder>
  </appender>
  <root level="INFO">
    <appender-ref ref="file"/>
  </root>
</configuration>
