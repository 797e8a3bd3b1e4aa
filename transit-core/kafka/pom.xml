<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.otparrivals</groupId>
    <artifactId>otp-arrivals</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>transit-core-kafka</artifactId>
  <description>Workers and planners on Apache Kafka. Loaded only when the config asks for it.</description>

  <dependencies>
    <dependency>
      <groupId>org.otparrivals</groupId>
      <artifactId>transit-core-service</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
      <version>${kafka.version}</version>
      <exclusions>
        <exclusion>
          <groupId>org.slf4j</groupId>
          <artifactId>*</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.otparrivals</groupId>
      <artifactId>transit-core-simulation</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.otparrivals</groupId>
      <artifactId>local-broker</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>io.github.ascopes</groupId>
        <artifactId>protobuf-maven-plugin</artifactId>
        <version>3.10.3</version>
        <configuration>
          <!-- No newer than the protobuf in OTP's jar. -->
          <protocVersion>4.34.0</protocVersion>
          <sourceDirectories><sourceDirectory>src/main/proto</sourceDirectory></sourceDirectories>
          <ignoreProjectDependencies>true</ignoreProjectDependencies>
        </configuration>
        <executions>
          <execution><goals><goal>generate</goal></goals></execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
