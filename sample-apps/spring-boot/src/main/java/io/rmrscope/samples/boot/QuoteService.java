package io.rmrscope.samples.boot;

import io.rmrscope.micrometer.RmrscopeMetrics;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.context.annotation.Bean;

/** Serves {@code /quote} and Actuator's endpoints on loopback. */
@SpringBootApplication(proxyBeanMethods = false)
public class QuoteService {
  /** Takes Spring's own arguments, such as {@code --server.port=8080}. */
  public static void main(String[] args) {
    SpringApplication.run(QuoteService.class, args);
  }

  /** Adds the agent's meters to Actuator's, unless {@code --quotes.binder=false} is given. */
  @Bean
  @ConditionalOnProperty(name = "quotes.binder", matchIfMissing = true)
  RmrscopeMetrics rmrscopeMetrics() {
    return new RmrscopeMetrics();
  }
}
