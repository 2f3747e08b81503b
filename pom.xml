<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.isophase</groupId>
  <artifactId>isophase</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>
  <name>Isophase</name>
  <licenses>
    <license><name>EPL-2.0</name></license>
  </licenses>

  <properties>
    <!-- Also in .mvn/extensions.xml, which cannot read properties. -->
    <tycho.version>5.0.2</tycho.version>
    <swt.version>3.133.0</swt.version>
    <junit.version>5.14.5</junit.version>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <!-- Most tests are short. The optimising compiler, and compiling ahead of need, would cost them more than it saves. -->
    <test.jvm>-XX:TieredStopAtLevel=1 -Disophase.scalar=true -Xmn32m -XX:+UnlockDiagnosticVMOptions -XX:-AOTReplayTraining</test.jvm>
    <test.fork>${test.jvm} -XX:+UseSerialGC -XX:-UsePerfData -XX:CompileCommand=quiet -XX:CompileCommand=inline,*.Trilinear::sample</test.fork>
    <root>${maven.multiModuleProjectDirectory}</root>
  </properties>

  <modules>
    <module>bundles</module>
    <module>features</module>
    <module>releng</module>
    <module>tests</module>
  </modules>

  <build>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.4</version>
          <configuration>
            <!-- Jobs note there where their inputs lay. -->
            <environmentVariables><XDG_STATE_HOME>${project.build.directory}/state</XDG_STATE_HOME></environmentVariables>
            <properties>
              <configurationParameters>
                jqwik.database=
                jqwik.reporting.onlyfailures=true
              </configurationParameters>
            </properties>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
    <plugins>
      <plugin>
        <groupId>org.eclipse.tycho</groupId>
        <artifactId>tycho-maven-plugin</artifactId>
        <version>${tycho.version}</version>
        <extensions>true</extensions>
      </plugin>
      <plugin>
        <groupId>org.eclipse.tycho</groupId>
        <artifactId>target-platform-configuration</artifactId>
        <version>${tycho.version}</version>
        <configuration>
          <target><file>${root}/target-platform/target-platform.target</file></target>
          <executionEnvironment>JavaSE-25</executionEnvironment>
          <!-- SWT is the only native part; the installation gets the other systems' fragments by copy. -->
          <environments>
            <environment><os>linux</os><ws>gtk</ws><arch>x86_64</arch></environment>
          </environments>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- Runs once, from the root, over all sources and tests. -->
      <id>lint</id>
      <build>
        <plugins>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.11.0</version>
            <inherited>false</inherited>
            <configuration>
              <java>
                <includes><include>*/*/src/**/*.java</include><include>*/*/test/**/*.java</include><include>spark/src/**/*.java</include></includes>
                <googleJavaFormat><version>1.36.1</version><reflowLongStrings>true</reflowLongStrings></googleJavaFormat>
              </java>
            </configuration>
            <executions>
              <execution><phase>validate</phase><goals><goal>check</goal></goals></execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-checkstyle-plugin</artifactId>
            <version>3.6.0</version>
            <inherited>false</inherited>
            <dependencies>
              <dependency>
                <groupId>com.puppycrawl.tools</groupId>
                <artifactId>checkstyle</artifactId>
                <version>12.3.1</version>
              </dependency>
            </dependencies>
            <configuration>
              <configLocation>${root}/releng/lint/checkstyle.xml</configLocation>
              <sourceDirectories>
                <sourceDirectory>benchmarks</sourceDirectory>
                <sourceDirectory>bundles</sourceDirectory>
                <sourceDirectory>examples</sourceDirectory>
                <sourceDirectory>spark</sourceDirectory>
                <sourceDirectory>tests</sourceDirectory>
              </sourceDirectories>
              <excludes>**/target/**</excludes>
              <consoleOutput>true</consoleOutput>
            </configuration>
            <executions>
              <execution><phase>validate</phase><goals><goal>check</goal></goals></execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
