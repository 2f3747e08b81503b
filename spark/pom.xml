<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.isophase</groupId>
  <artifactId>isophase-spark</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <description>The optional driver for Apache Spark. It stands outside the reactor, so that no ordinary build fetches Spark.</description>

  <properties>
    <!-- A cluster may run an older Java than Isophase needs. -->
    <maven.compiler.release>17</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <module>${project.build.directory}/module</module>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>4.2.1</version>
    </dependency>
  </dependencies>

  <build>
    <finalName>isophase-spark</finalName>
    <sourceDirectory>src</sourceDirectory>
    <resources>
      <resource><directory>home</directory><targetPath>${module}</targetPath></resource>
    </resources>
    <plugins>
      <plugin><artifactId>maven-compiler-plugin</artifactId><version>3.14.1</version></plugin>
      <plugin>
        <!-- With Spark's jars beside it, the module's folder also serves as a SPARK_HOME. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals><goal>copy-dependencies</goal></goals>
            <configuration><outputDirectory>${module}/jars</outputDirectory></configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.1</version>
        <configuration>
          <outputDirectory>${module}</outputDirectory>
          <archive><manifest><mainClass>org.isophase.spark.SparkBatch</mainClass></manifest></archive>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
