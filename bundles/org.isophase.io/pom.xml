<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isophase</groupId>
    <artifactId>bundles</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.isophase.io</artifactId>
  <packaging>eclipse-plugin</packaging>

  <dependencies>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.testkit</artifactId><version>${project.version}</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- The codecs' Java classes go into this bundle. The JPEG 2000 decoder's own imports a package that nothing exports;
             aircompressor is no bundle, and most of its jar is native code that we do not use. -->
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.8.1</version>
        <executions>
          <execution>
            <phase>generate-resources</phase>
            <goals><goal>unpack</goal></goals>
            <configuration>
              <outputDirectory>${project.build.outputDirectory}</outputDirectory>
              <artifactItems>
                <artifactItem>
                  <groupId>com.github.jai-imageio</groupId><artifactId>jai-imageio-jpeg2000</artifactId><version>1.4.0</version>
                  <includes>com/**,jj2000/**,META-INF/LICENSE</includes>
                </artifactItem>
                <artifactItem>
                  <groupId>com.github.jai-imageio</groupId><artifactId>jai-imageio-core</artifactId><version>1.4.0</version>
                  <includes>com/github/jaiimageio/impl/common/**,META-INF/LICENSE.txt</includes>
                </artifactItem>
                <artifactItem>
                  <groupId>io.airlift</groupId><artifactId>aircompressor-v3</artifactId><version>3.7</version>
                  <includes>io/**</includes>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
