<?xml version="1.0" encoding="UTF-8"?>
<!-- A small session in the format of Ardour 5, written for the tests. -->
<Session version="3002" name="Old" sample-rate="48000" id-counter="1000">
  <ProgramVersion created-with="Ardour 5.12" modified-with="Ardour 5.12"/>
  <Config>
    <Option name="native-file-data-format" value="FormatFloat"/>
  </Config>
  <Metadata/>
  <Sources>
    <Source name="Bass-1.wav" type="audio" flags="" id="500" channel="0" origin="" gain="1"/>
    <Source name="Keys-1.wav" type="audio" flags="" id="501" channel="0" origin="" gain="1"/>
    <Source name="Keys-1.wav" type="audio" flags="" id="502" channel="1" origin="" gain="1"/>
  </Sources>
  <Regions/>
  <Locations>
    <Location id="600" name="session" start="0" end="144000" flags="IsSessionRange" locked="no"/>
  </Locations>
  <Bundles/>
  <Routes>
    <Route id="100" name="Master" default-type="audio" strict-io="yes" active="yes">
      <PresentationInfo order="0" flags="MasterOut,OrderSet"/>
      <IO name="Master" id="101" direction="Input" default-type="audio">
        <Port type="audio" name="Master/audio_in 1"/>
        <Port type="audio" name="Master/audio_in 2"/>
      </IO>
      <IO name="Master" id="102" direction="Output" default-type="audio">
        <Port type="audio" name="Master/audio_out 1"></Port>
        <Port type="audio" name="Master/audio_out 2"></Port>
      </IO>
      <MuteMaster mute-point="PreFader,PostFader,Listen,Main" muted="no"/>
      <Pannable>
        <Controllable name="pan-azimuth" id="103" flags="" value="0.5"/>
        <Controllable name="pan-width" id="104" flags="" value="1"/>
      </Pannable>
      <Processor id="110" name="Amp" active="yes" type="trim">
        <Controllable name="trimcontrol" id="111" flags="GainLike" value="1"/>
      </Processor>
      <Processor id="105" name="Amp" active="yes" type="amp">
        <Controllable name="gaincontrol" id="106" flags="GainLike" value="1"/>
      </Processor>
      <Processor id="107" name="Master" active="yes" own-input="yes" own-output="no" output="Master" type="main-outs" role="Main">
        <PannerShell bypassed="no" user-panner="" linked-to-route="yes"/>
      </Processor>
    </Route>
    <Route id="200" name="Bass" default-type="audio" strict-io="yes" active="yes">
      <PresentationInfo order="1" flags="AudioTrack,OrderSet"/>
      <IO name="Bass" id="201" direction="Input" default-type="audio">
        <Port type="audio" name="Bass/audio_in 1"/>
      </IO>
      <IO name="Bass" id="202" direction="Output" default-type="audio">
        <Port type="audio" name="Bass/audio_out 1"><Connection other="Master/audio_in 1"/></Port>
        <Port type="audio" name="Bass/audio_out 2"><Connection other="Master/audio_in 2"/></Port>
      </IO>
      <MuteMaster mute-point="PreFader,PostFader,Listen,Main" muted="no"/>
      <Controllable name="phase" id="220" flags="Toggle" value="0" phase-invert="1"/>
      <Pannable>
        <Controllable name="pan-azimuth" id="203" flags="" value="0.4"/>
        <Controllable name="pan-width" id="204" flags="" value="0"/>
      </Pannable>
      <Processor id="205" name="Amp" active="yes" type="amp">
        <Controllable name="gaincontrol" id="206" flags="GainLike" value="0.5"/>
      </Processor>
      <Processor id="207" name="Bass" active="yes" own-input="yes" own-output="no" output="Bass" type="main-outs" role="Main">
        <PannerShell bypassed="no" user-panner="" linked-to-route="yes"/>
      </Processor>
      <Diskstream flags="Recordable" playlist="Bass.1" name="Bass" id="208" speed="1" channels="1"/>
    </Route>
    <Route id="300" name="Keys" default-type="audio" strict-io="yes" active="yes">
      <PresentationInfo order="2" flags="AudioTrack,OrderSet"/>
      <IO name="Keys" id="301" direction="Input" default-type="audio">
        <Port type="audio" name="Keys/audio_in 1"/>
        <Port type="audio" name="Keys/audio_in 2"/>
      </IO>
      <IO name="Keys" id="302" direction="Output" default-type="audio">
        <Port type="audio" name="Keys/audio_out 1"><Connection other="Master/audio_in 1"/></Port>
        <Port type="audio" name="Keys/audio_out 2"><Connection other="Master/audio_in 2"/></Port>
      </IO>
      <MuteMaster mute-point="PreFader,PostFader,Listen,Main" muted="no"/>
      <Automation>
        <AutomationList automation-id="gain" id="320" interpolation-style="Linear" state="Touch">
          <events>0 1
48000 0.25
144000 0.75
</events>
        </AutomationList>
      </Automation>
      <Pannable>
        <Controllable name="pan-azimuth" id="303" flags="" value="0.6"/>
        <Controllable name="pan-width" id="304" flags="" value="0.5"/>
      </Pannable>
      <Processor id="305" name="Amp" active="yes" type="amp">
        <Automation>
          <AutomationList automation-id="gain" id="320" interpolation-style="Linear" state="Touch">
            <events>0 1
48000 0.25
144000 0.75
</events>
          </AutomationList>
        </Automation>
        <Controllable name="gaincontrol" id="306" flags="GainLike" value="1"/>
      </Processor>
      <Processor id="307" name="Keys" active="yes" own-input="yes" own-output="no" output="Keys" type="main-outs" role="Main">
        <PannerShell bypassed="no" user-panner="" linked-to-route="yes"/>
      </Processor>
      <Diskstream flags="Recordable" playlist="Keys.1" name="Keys" id="308" speed="1" channels="2"/>
    </Route>
  </Routes>
  <Playlists>
    <Playlist id="700" name="Bass.1" type="audio" orig-track-id="200">
      <Region name="Bass-1.1" id="701" type="audio" position="24000" length="96000" start="12000" fade-in-active="0" fade-out-active="0" layering-index="0" channels="1" source-0="500" master-source-0="500"/>
    </Playlist>
    <Playlist id="710" name="Keys.1" type="audio" orig-track-id="300">
      <Region name="Keys-1.1" id="711" type="audio" position="0" length="144000" start="0" layering-index="0" channels="2" source-0="502" source-1="501" master-source-0="502" master-source-1="501" fade-in-active="1" fade-out-active="0">
        <FadeIn>
          <AutomationList automation-id="fadein" id="712" interpolation-style="Curved" state="Off">
            <events>0 1e-07
6000 0.6
12000 1
</events>
          </AutomationList>
        </FadeIn>
      </Region>
    </Playlist>
  </Playlists>
  <UnusedPlaylists/>
  <RouteGroups/>
  <TempoMap>
    <Tempo pulse="0" frame="0" movable="no" lock-style="AudioTime" beats-per-minute="120" note-type="4" end-beats-per-minute="120" active="yes"/>
    <Meter pulse="0" frame="0" movable="no" lock-style="AudioTime" bbt="1|1|0" beat="0" note-type="4" divisions-per-bar="4"/>
  </TempoMap>
</Session>
