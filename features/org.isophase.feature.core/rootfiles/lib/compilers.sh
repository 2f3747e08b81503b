# shellcheck shell=sh disable=SC2154 # bin/isophase sets the variables

# Sets `compiler` to the options that divide the code between Java's quick and optimising compilers.
# The start-up cache records which of them compiled each method, and a run that replays it does the same at once.
# A lambda's class is unknown to the cache, and must not draw its body into the optimising compiler.
# shellcheck disable=SC2016 # the dollar is part of a method's name
lambdas='-XX:CompileCommand=dontinline,*::lambda$*'
if [ -n "$training" ]; then
  # Every method skips the profiling tier and asks for the optimising compiler. Those that hot-loops.json
  # does not list are refused, and so go to the quick one for good.
  never=2000000000
  compiler="-Disophase.scalar=true $lambdas -XX:Tier0ProfilingStartPercentage=0
    -XX:Tier3InvocationThreshold=$never -XX:Tier3MinInvocationThreshold=$never
    -XX:Tier3CompileThreshold=$never -XX:Tier3BackEdgeThreshold=$never
    -XX:Tier4InvocationThreshold=100 -XX:Tier4MinInvocationThreshold=1
    -XX:Tier4CompileThreshold=2000 -XX:Tier4BackEdgeThreshold=8000"
elif [ "$command" = workbench ]; then
  compiler=-XX:-AOTReplayTraining
elif [ "$span" != long ] && [ -f "$caches/$archive" ]; then
  # A hot loop is called for each row, so it needs no second version that is entered in mid-loop.
  # Code that runs only some hundred times, as most of the start-up does, is not worth compiling.
  # Code that was cold in training is not held back if it turns out hot.
  # Its profiles are too young to tell which calls are rare.
  compiler="-Disophase.scalar=true $lambdas -XX:MinInlineFrequencyRatio=0 -XX:Tier2BackedgeNotifyFreqLog=30 -XX:Tier2InvokeNotifyFreqLog=5
    -XX:Tier0InvokeNotifyFreqLog=10 -XX:Tier0BackedgeNotifyFreqLog=11
    -XX:Tier0ProfileDelayFactor=10 -XX:Tier2ProfileDelayFactor=10"
elif [ "$span" = short ]; then
  compiler='-Disophase.scalar=true -XX:TieredStopAtLevel=1'
else
  # Left unchecked, the optimising compiler spends longer on inlining than that saves.
  compiler='-XX:-AOTReplayTraining -XX:FreqInlineSize=60 -XX:InlineSmallCode=500 -XX:MaxInlineLevel=5'
fi
# Either compiler would find the sampler too long to inline, and call it for every voxel.
compiler="-XX:CompileCommand=quiet -XX:CompileCommand=inline,org.isophase.image.Trilinear::sample $compiler"
