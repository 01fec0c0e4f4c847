<?xml version="1.0" encoding="UTF-8"?>
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <charset>UTF-8</charset>
      <!--
        Callers escape untrusted names. The replacements cover what libraries log: a message stays
        on one line, and no line of a stack trace starts where an entry would.
      -->
      <pattern>%d{yyyy-MM-dd'T'HH:mm:ss.SSSXXX} %-5level %replace(%msg){'[\p{Cc}\p{Cf}]', '?'}%n%replace(%replace(%ex){'[\p{Cc}\p{Cf}&amp;&amp;[^\n\t]]', '?'}){'(?m)^(?=.)', '    '}%nopex</pattern>
    </encoder>
  </appender>

  <logger name="dev.sigscan" level="${SIGSCAN_LOG_LEVEL:-INFO}"/>
  <!-- These libraries quote scanned files; their faults are reported as problems instead. -->
  <logger name="org.apache.pdfbox" level="OFF"/>
  <logger name="org.apache.poi" level="OFF"/>
  <logger name="com.github.junrar" level="OFF"/>
  <root level="WARN">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
