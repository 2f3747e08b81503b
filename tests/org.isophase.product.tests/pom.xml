<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.isophase</groupId>
    <artifactId>tests</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.isophase.product.tests</artifactId>
  <description>Runs the packaged product as its users do: as a process, on files.</description>

  <properties>
    <maven.compiler.release>25</maven.compiler.release>
    <!-- Damaged files for the readers. CI asks for more. -->
    <fuzz.inputs>5000</fuzz.inputs>
  </properties>

  <dependencies>
    <dependency>
      <!-- Only so that the product is built first. -->
      <groupId>org.isophase</groupId>
      <artifactId>org.isophase.packages</artifactId>
      <version>${project.version}</version>
      <type>pom</type>
      <scope>test</scope>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.testkit</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.io</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.builtin</artifactId><version>${project.version}</version><type>pom</type><scope>test</scope></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.report</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.verdict</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.engine</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.isophase</groupId><artifactId>org.isophase.results</artifactId><version>${project.version}</version><scope>test</scope></dependency>
    <dependency><groupId>org.osgi</groupId><artifactId>org.osgi.service.component.annotations</artifactId><version>1.5.1</version><scope>test</scope></dependency>
    <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.15.0</version><scope>test</scope></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-csv</artifactId><version>1.14.1</version><scope>test</scope></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-compress</artifactId><version>1.28.0</version><scope>test</scope></dependency>
    <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><version>${junit.version}</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <testSourceDirectory>test</testSourceDirectory>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.4.1</version>
        <configuration><skipIfEmpty>true</skipIfEmpty></configuration>
      </plugin>
      <plugin>
        <!-- The tests start the product hundreds of times, so it gets its start-up caches first. -->
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.1.0</version>
        <executions>
          <execution>
            <phase>pre-integration-test</phase>
            <goals><goal>run</goal></goals>
            <configuration>
              <target>
                <exec executable="${root}/releng/org.isophase.products/target/isophase/bin/isophase" failonerror="true" outputproperty="ignored">
                  <env key="ISOPHASE_MAKE_CACHE" value="1"/>
                </exec>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <configuration>
          <!-- One more than two cores, since the window's tests often wait. -->
          <forkCount>3</forkCount>
          <argLine>${test.fork}</argLine>
          <!-- Tests that set options of their own, such as those of large images, keep the launcher's choice of compiler. -->
          <environmentVariables><ISOPHASE_JAVA_OPTS>${test.jvm}</ISOPHASE_JAVA_OPTS></environmentVariables>
          <systemPropertyVariables>
            <isophase.home>${root}/releng/org.isophase.products/target/isophase</isophase.home>
            <fuzz.inputs>${fuzz.inputs}</fuzz.inputs>
            <isophase.checkout>${root}</isophase.checkout>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution><id>default-test</id><phase>integration-test</phase></execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
