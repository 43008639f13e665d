<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <filter class="ch.qos.logback.classic.filter.ThresholdFilter">
      <level>WARN</level>
    </filter>
    <encoder>
      <pattern>%level %logger{0} %msg%n%ex{5}</pattern>
    </encoder>
  </appender>
  <!-- The tests read these for themselves. -->
  <logger name="io.netty.util.ResourceLeakDetector" additivity="false"/>
  <root level="INFO">
    <appender-ref ref="console"/>
  </root>
  <!-- Most proxies that the tests start would print the same warning. -->
  <logger name="dev.pjs.transport.netty.proxy" additivity="false"/>
</configuration>
