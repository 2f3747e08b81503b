@echo off
rem Runs an installed Isophase on Windows. ISOPHASE_JAVA_OPTS adds options for Java, such as -Xmx8g.
setlocal
for %%h in ("%~dp0..") do set "home=%%~fh"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
set "desktop=false"
if /i "%~1"=="workbench" set "desktop=true"
"%java%" -Xlog:disable -XX:MaxRAMPercentage=75 --add-exports java.base/jdk.internal.module=ALL-UNNAMED ^
  --sun-misc-unsafe-memory-access=allow --enable-native-access=ALL-UNNAMED -Djava.awt.headless=true "-Disophase.home=%home%" -Disophase.desktop=%desktop% ^
  %ISOPHASE_JAVA_OPTS% -cp "%home%\lib\equinox.jar;%home%\plugins\*" org.isophase.launcher.Main %*
exit /b %errorlevel%
