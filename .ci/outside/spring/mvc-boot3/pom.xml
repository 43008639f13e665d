<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>outside</groupId>
    <artifactId>spring</artifactId>
    <version>1</version>
  </parent>

  <artifactId>mvc-boot3</artifactId>
  <description>Spring MVC on Tomcat, with Boot 3 and the starter alone.</description>

  <properties>
    <boot.version>3.5.16</boot.version>
    <line>boot3</line>
    <stack>mvc</stack>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-web</artifactId>
    </dependency>
  </dependencies>
</project>
