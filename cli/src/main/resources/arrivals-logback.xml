<configuration>
  <!-- Standard output is for results alone. -->
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder><pattern>%level %msg%n</pattern></encoder>
  </appender>
  <logger name="org.otparrivals" level="INFO"/>
  <root level="ERROR"><appender-ref ref="stderr"/></root>
</configuration>
