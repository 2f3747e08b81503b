<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isophase</groupId>
    <artifactId>bundles</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.isophase.fft</artifactId>
  <packaging>eclipse-plugin</packaging>
  <description>N-D Fourier transforms and correlation.</description>

  <dependencies>
    <dependency>
      <!-- For plain Maven users: Tycho cannot name a library that it wraps as a bundle. -->
      <groupId>com.github.wendykierp</groupId>
      <artifactId>JTransforms</artifactId>
      <version>3.2</version>
      <scope>runtime</scope>
      <exclusions>
        <exclusion><groupId>junit</groupId><artifactId>junit</artifactId></exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
