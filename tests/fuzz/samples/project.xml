<?xml version="1.0" encoding="UTF-8"?>
<Project version="1.0">
 <Application name="Cubase" version="14"/>
 <Transport><Tempo unit="bpm" value="96" id="tempo"/></Transport>
 <Structure>
  <Track contentType="tracks" id="drums" name="Drums">
   <Channel role="master" destination="out" id="drumBus"><Volume unit="decibel" min="-inf" max="6" value="-3" id="drumGain"/></Channel>
   <Track contentType="audio" loaded="true" id="kick" name="Kick">
    <Channel audioChannels="1" role="regular" destination="drumBus" solo="false" id="kickChannel">
     <Devices>
      <Equalizer deviceName="EQ" deviceRole="audioFX"><Band type="bell"><Freq unit="hertz" value="80"/><Gain unit="decibel" value="2"/></Band></Equalizer>
     </Devices>
     <Mute value="false" id="kickMute"/>
     <Pan unit="normalized" min="0" max="1" value="0.4" id="kickPan"/>
     <Sends><Send destination="hall"><Enable value="true"/><Volume unit="linear" value="0.2"/></Send></Sends>
     <Volume unit="linear" min="0" max="2" value="0.8" id="kickGain"/>
    </Channel>
   </Track>
  </Track>
  <Track contentType="tracks" name="Music">
   <Track contentType="audio" id="pad" name="Pad"/>
   <Track contentType="notes" id="keys" name="Keys">
    <Channel><Devices><ClapPlugin deviceName="Organ" deviceRole="instrument"><Enabled value="true"/><State path="organ.preset" external="true"/></ClapPlugin></Devices></Channel>
   </Track>
  </Track>
  <Channel role="effect" destination="out" id="hall" name="Hall"/>
  <Channel role="vca" name="All"><Volume unit="percent" value="90"/></Channel>
  <Channel role="master" id="out" name="Out"><Volume unit="linear" max="2" value="1"/></Channel>
 </Structure>
 <Arrangement>
  <Lanes timeUnit="beats">
   <Lanes track="kick">
    <Clips>
     <Clip time="0" duration="12" playStart="1" loopStart="0" loopEnd="4" fadeTimeUnit="beats" fadeOutTime="2">
      <Clips id="bar">
       <Clip time="0" duration="4">
        <Lanes>
         <Warps contentTimeUnit="seconds">
          <Audio channels="1" sampleRate="48000" duration="2"><File path="audio/a.wav"/></Audio>
          <Warp time="0" contentTime="0"/><Warp time="2" contentTime="1.25"/><Warp time="4" contentTime="2"/>
         </Warps>
         <Points unit="linear"><Target expression="gain"/><RealPoint time="0" value="0.5" interpolation="linear"/><RealPoint time="3" value="1"/></Points>
         <Points unit="linear"><Target expression="pan"/><RealPoint time="0" value="-0.2"/></Points>
        </Lanes>
       </Clip>
      </Clips>
     </Clip>
     <Clip time="12" duration="4" playStart="2" fadeTimeUnit="seconds" fadeInTime="-0.1" reference="bar"/>
    </Clips>
    <Points unit="normalized"><Target parameter="kickGain"/><RealPoint time="0" value="0.4" interpolation="linear"/><RealPoint time="8" value="0.2" interpolation="hold"/><RealPoint time="9" value="0.5"/></Points>
    <Points timeUnit="seconds"><Target parameter="kickMute"/><BoolPoint time="0" value="false"/><BoolPoint time="7" value="true"/></Points>
    <Points><Target parameter="kickPan"/><RealPoint time="0" value="0" interpolation="linear"/><RealPoint time="4" value="1"/></Points>
   </Lanes>
   <Points><Target parameter="drumGain"/><RealPoint time="0" value="-12" interpolation="linear"/><RealPoint time="6" value="0"/></Points>
   <Clips track="pad" timeUnit="seconds">
    <Clip time="1" contentTimeUnit="seconds" playStart="0.5" playStop="3" enable="true">
     <Audio channels="2" sampleRate="44100" duration="4"><File path="takes\a.wav" external="true"/></Audio>
    </Clip>
   </Clips>
   <Clips track="keys"><Clip time="0" duration="4"><Notes><Note time="0" duration="1" channel="0" key="60"/></Notes></Clip></Clips>
  </Lanes>
  <TempoAutomation unit="bpm"><Target parameter="tempo"/><RealPoint time="2" value="96" interpolation="linear"/><RealPoint time="10" value="132"/></TempoAutomation>
 </Arrangement>
 <Scenes><Scene><Lanes><ClipSlot track="kick"><Clip time="0" duration="4" reference="bar"/></ClipSlot></Lanes></Scene></Scenes>
</Project>
