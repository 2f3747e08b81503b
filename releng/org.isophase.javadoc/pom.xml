<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isophase</groupId>
    <artifactId>releng</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.isophase.javadoc</artifactId>
  <packaging>pom</packaging>
  <description>The Javadoc of every package that is exported to everyone.</description>

  <properties>
    <installation>${root}/releng/org.isophase.products/target/isophase</installation>
  </properties>

  <dependencies>
    <dependency>
      <!-- Only so that the installation, whose jars are the class path, is made first. -->
      <groupId>org.isophase</groupId>
      <artifactId>org.isophase.products</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <!-- What the sources import and the installation lacks. -->
    <dependency><groupId>org.jspecify</groupId><artifactId>jspecify</artifactId><version>1.0.0</version></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.annotation.versioning</artifactId><version>1.1.2</version></dependency>
    <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter-api</artifactId><version>${junit.version}</version></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>install</phase>
            <goals><goal>run</goal></goals>
            <configuration><target><ant antfile="javadoc.xml" inheritRefs="true"/></target></configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
