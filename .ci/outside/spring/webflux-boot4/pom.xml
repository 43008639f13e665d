<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>outside</groupId>
    <artifactId>spring</artifactId>
    <version>1</version>
  </parent>

  <artifactId>webflux-boot4</artifactId>
  <description>WebFlux on Reactor Netty, with Boot 4 and the starter alone.</description>

  <properties>
    <boot.version>4.2.0</boot.version>
    <line>boot4</line>
    <stack>webflux</stack>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-webflux</artifactId>
    </dependency>
  </dependencies>
</project>
